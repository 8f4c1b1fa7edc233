"""A stand-in for SoS Notebook's kernel, which drives a real .NET kernel as SoS Notebook does."""

import asyncio
import json
import os
import tempfile
from importlib.metadata import entry_points
from pathlib import Path

from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager
from sos.eval import interpolate
from sos.utils import env

PATIENCE = 240


class Host:
    def __init__(self, language):
        self.language = language
        self.module_class = entry_points(group="sos_languages")[language].load()
        (self.kernel_name,) = self.module_class.supported_kernels[language]
        self.warnings = []
        self.cells = []
        self._specs = tempfile.TemporaryDirectory()
        self.execution_count = 0
        self._start_kernel()
        self.KC = self._client
        # On a busy machine the reply to this comes late, and SoS takes it for that of the first cell.
        self._client.kernel_info()
        asyncio.run(self.run_cell(self.module().init_statements, True, False, on_error="The first cell failed."))

    def close(self):
        self._client.stop_channels()
        self._manager.shutdown_kernel(now=True)
        self._specs.cleanup()

    # What a module may call.

    def warn(self, message):
        self.warnings.append(message)

    async def run_cell(self, code, silent, store_history, on_error=None):
        """Like the real one, it ends at any reply, not only at its own."""
        self.cells.append(code)
        self._client.execute(code, silent=False, store_history=False)
        reply = self._client.get_shell_msg(timeout=PATIENCE)
        if reply["content"].get("status") == "error" and on_error:
            self.warn(on_error)

    def get_response(self, code, msg_types, name=None):
        self.cells.append(code)
        request = self._client.execute(code, silent=False, store_history=False)
        found = []
        while True:
            message = self._client.get_iopub_msg(timeout=PATIENCE)
            kind, content = message["msg_type"], message["content"]
            if message["parent_header"].get("msg_id") != request:
                continue
            if kind == "status" and content["execution_state"] == "idle":
                self._client.get_shell_msg(timeout=PATIENCE)
                return found
            if kind in msg_types and (name is None or content.get("name") in name):
                found.append([kind, content])

    # What a user does.

    def module(self):
        """SoS makes a new one for every call."""
        return self.module_class(self, self.kernel_name)

    def run(self, code):
        """Returns what the cell printed."""
        messages = self.get_response(code, ("stream", "error"))
        printed = "".join(content.get("text", "") for _, content in messages)
        assert not any(kind == "error" for kind, _ in messages), (printed, messages[-1])
        return printed

    def get(self, *names, as_var=None):
        asyncio.run(self.module().get_vars(names, as_var))

    def put(self, *names, as_var=None):
        self.execution_count += 1
        received = self.module().put_vars(names, as_var=as_var)
        # With --as, SoS asks a second time, by the new name.
        return received | self.module().put_vars([as_var]) if as_var else received

    def send(self, value, name="x"):
        env.sos_dict.set(name, value)
        self.get(name)

    def cd(self, folder):
        self.run(interpolate(self.module_class.cd_command, {"dir": str(folder)}))

    def _start_kernel(self):
        argv = ["dotnet-interactive", "jupyter", "--default-kernel", self.language.lower(), "--http-local-only"]
        spec = Path(self._specs.name, self.kernel_name, "kernel.json")
        spec.parent.mkdir()
        spec.write_text(json.dumps({"argv": [*argv, "{connection_file}"], "display_name": self.language}))
        specs = KernelSpecManager(kernel_dirs=[self._specs.name])
        self._manager = KernelManager(kernel_name=self.kernel_name, kernel_spec_manager=specs)
        self._manager.start_kernel(env={**os.environ, "DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT": "1"})
        self._client = self._manager.client()
        self._client.start_channels()
        self._client.wait_for_ready(timeout=PATIENCE)
