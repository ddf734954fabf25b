"""A generated node in virtual time, and a network of the `canopen` package that has it on its bus."""

import subprocess
from collections import deque

import canopen
from canopen.objectdictionary import ODVariable
from harness import BUILD, ENVIRONMENT, chargewright


class LiveNode:
    def __init__(self, model, role, **values):
        arguments = [
            BUILD / "bin" / "node_driver",
            model,
            role,
            *(f"{k}={v}" for k, v in values.items()),
        ]
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            arguments, stdin=pipe, stdout=pipe, text=True, env=ENVIRONMENT
        )
        self.log = []

    def __del__(self):
        self.process.communicate()

    def ask(self, line):
        print(line, file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline()
        assert answer, "the driver has died"
        return answer

    def do(self, line):
        """Gives the frames that the node sends."""
        timed = [entry.split(":") for entry in self.ask(line).split()]
        self.log += [(int(time), frame) for time, frame in timed]
        return [frame for _, frame in timed]

    def frame(self, text):
        return self.do(f"frame {text}")

    def wait(self, milliseconds):
        return self.do(f"wait {milliseconds}")

    def set(self, name, value):
        return self.do(f"set {name}={value}")

    def __getitem__(self, port):
        return dict(item.split("=", 1) for item in self.ask("show").split(";")[:-1])[port]

    def times_of(self, identifier):
        return [time for time, frame in self.log if frame.startswith(f"{identifier:03X}#")]


class Bench(canopen.Network):
    """Frames pass at once, and time only when `wait` is called."""

    def __init__(self, node):
        super().__init__()
        self.node = node
        self.pending = deque()
        self.busy = False

    def send_message(self, can_id, data, remote=False):
        self.run(f"frame {can_id:03X}#{'R' if remote else bytes(data).hex()}")

    def run(self, line):
        self.pending.append(line)
        if self.busy:
            return
        self.busy = True
        while self.pending:
            for frame in self.node.do(self.pending.popleft()):
                identifier, data = frame.split("#")
                self.notify(int(identifier, 16), bytearray.fromhex(data), 0.0)
        self.busy = False

    def wait(self, milliseconds, step=10):
        for _ in range(milliseconds // step):
            self.run(f"wait {step}")

    def set(self, name, value):
        self.run(f"set {name}={value}")


def export_eds(model, role):
    chargewright("export", "eds", model, "--role", role, "-o", f"{role}.eds")
    return f"{role}.eds"


def remote(model, role, node_id, **values):
    """The package's view of one of our roles. It knows nothing but the EDS."""
    bench = Bench(LiveNode(model, role, node_id=node_id, **values))
    device = bench.add_node(canopen.RemoteNode(node_id, export_eds(model, role)))
    bench.run("wait 0")
    return bench, device


def entries_at(device, index):
    item = device.object_dictionary[index]
    return [item] if isinstance(item, ODVariable) else list(item.subindices.values())


def abort_code(action):
    try:
        action()
    except canopen.SdoAbortedError as error:
        return error.code
    return None
