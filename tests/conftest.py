import pytest

pytest.register_assert_rewrite("harness")


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path, monkeypatch):
    folder = tmp_path / "my models"
    folder.mkdir()
    monkeypatch.chdir(folder)
