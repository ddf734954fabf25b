#include "codegen/support/files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <list>
#include <memory>
#include <utility>

#include "codegen/support/failure.hpp"

namespace cw {
namespace {

[[noreturn]] void fail_on(const std::string& verb, const fs::path& path, const std::string& cause) {
  throw Failure("cannot " + verb + " '" + path.string() + "': " + cause);
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  if (!folder.empty() && !fs::create_directories(folder, error) && error) {
    fail_on("create the folder", folder, error.message());
  }
}

struct CloseStream {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};

}  // namespace

std::string read_file(const fs::path& path, std::size_t most) {
  const std::unique_ptr<std::FILE, CloseStream> stream{std::fopen(path.c_str(), "rbe")};
  std::string bytes;
  std::array<char, 65536> block{};
  while (stream && bytes.size() < most && std::feof(stream.get()) == 0 &&
         std::ferror(stream.get()) == 0) {
    const std::size_t wanted = std::min(block.size(), most - bytes.size());
    bytes.append(block.data(), std::fread(block.data(), 1, wanted, stream.get()));
  }
  if (!stream || std::ferror(stream.get()) != 0) {
    fail_on("read", path, std::strerror(errno));
  }
  return bytes;
}

AtomicFile::AtomicFile(const fs::path& path) : target_(path) {
  std::error_code missing;
  const fs::file_status status = fs::status(path, missing);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    stream_ = std::fopen(path.c_str(), "wbe");
  } else {
    if (fs::exists(status)) {
      target_ = fs::canonical(path);
    }
    make_folder(target_.parent_path());
    static unsigned serial = 0;
    temporary_ = target_.parent_path() /
                 (".chargewright-" + std::to_string(getpid()) + "-" + std::to_string(++serial));
    stream_ = std::fopen(temporary_.c_str(), "wbe");
    if (stream_ != nullptr && fs::exists(status)) {
      fchmod(fileno(stream_), static_cast<mode_t>(status.permissions()));
    }
  }
  if (stream_ == nullptr) {
    fail();
  }
}

AtomicFile::~AtomicFile() {
  if (stream_ != nullptr) {
    std::fclose(stream_);
  }
  if (!temporary_.empty()) {
    std::remove(temporary_.c_str());
  }
}

void AtomicFile::fail() const { fail_on("write", target_, std::strerror(errno)); }

void AtomicFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) {
    fail();
  }
}

void AtomicFile::close() {
  if (stream_ == nullptr) {
    return;
  }
  if (std::fflush(stream_) != 0 || (!temporary_.empty() && fsync(fileno(stream_)) != 0) ||
      std::fclose(std::exchange(stream_, nullptr)) != 0) {
    fail();
  }
}

void AtomicFile::commit() {
  close();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    fail();
  }
  temporary_.clear();
}

void write_file(const fs::path& path, std::string_view bytes) {
  AtomicFile file{path};
  file.write(bytes);
  file.commit();
}

void write_files(const fs::path& folder, const FileSet& files) {
  std::list<AtomicFile> written;
  for (const auto& [name, bytes] : files) {
    const fs::path path = folder / name;
    std::error_code missing;
    if (!fs::is_regular_file(path, missing) || read_file(path) != bytes) {
      written.emplace_back(path).write(bytes);
      written.back().close();
    }
  }
  for (AtomicFile& file : written) {
    file.commit();
  }
}

ScratchFolder::ScratchFolder(const fs::path& parent) {
  make_folder(parent);
  std::string pattern = (parent / "chargewright-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) {
    fail_on("create a folder in", parent, std::strerror(errno));
  }
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace cw
