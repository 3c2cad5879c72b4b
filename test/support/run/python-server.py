"""Runs Python scripts without importing pyHanko anew for each, which takes longer than most verdicts.

A client of the socket "socket" sends a script's arguments as one line of JSON. The script runs in a fresh fork, which
ends if the client hangs up. The answer is JSON: the exit code, and the two outputs in base64.
"""

import base64
import gc
import json
import os
import runpy
import socketserver
import sys
import tempfile
import threading
import traceback

import pyhanko.sign.signers
import pyhanko.sign.validation.ades


def exit_code_of(arguments):
    sys.argv = arguments
    sys.path[0] = os.path.dirname(arguments[0])
    try:
        runpy.run_path(arguments[0], run_name="__main__")
    except SystemExit as end:
        if end.code is None or isinstance(end.code, int):
            return int(end.code or 0)
        print(end.code, file=sys.stderr)
        return 1
    except BaseException:
        traceback.print_exc()
        return 1
    return 0


class Job(socketserver.StreamRequestHandler):
    def end_with_client(self):
        try:
            self.connection.recv(1)
        finally:
            os._exit(0)

    def handle(self):
        arguments = json.loads(self.rfile.readline())
        threading.Thread(target=self.end_with_client, daemon=True).start()
        captured = {name: tempfile.TemporaryFile() for name in ("stdout", "stderr")}
        for descriptor, file in enumerate(captured.values(), start=1):
            os.dup2(file.fileno(), descriptor)
        answer = {"code": exit_code_of(arguments)}
        for name, file in captured.items():
            getattr(sys, name).flush()
            file.seek(0)
            answer[name] = base64.b64encode(file.read()).decode()
        self.wfile.write(json.dumps(answer).encode())


class Server(socketserver.ForkingMixIn, socketserver.UnixStreamServer):
    request_queue_size = 128


with Server("socket", Job) as server:
    # Or each fork's collector would copy every page of what was imported.
    gc.freeze()
    print("Listening", flush=True)
    server.serve_forever()
