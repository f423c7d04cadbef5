"""`seinhuis run` on a port of its own, and a client for its socket."""

import asyncio
import http.client
import json
import subprocess
import threading
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import aiohttp

from tests.support.command import COMMAND


@dataclass
class Served:
    process: subprocess.Popen
    url: str
    said: list

    @property
    def port(self):
        return urlsplit(self.url).port

    @property
    def local(self):
        return f"http://127.0.0.1:{self.port}"

    @property
    def token(self):
        return self.url.partition("#token=")[2]

    def get(self, path="/", **headers):
        """Gives the response to one request, with its `body`."""
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request("GET", path, headers=headers)
            response = connection.getresponse()
            response.body = response.read()
            return response

    def helpers(self, module):
        """Gives the ids of its own child processes that run this module."""
        tasks = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        children = [int(child) for path in tasks for child in path.read_text().split()]
        return [each for each in children if module.encode() in Path(f"/proc/{each}/cmdline").read_bytes()]

    def helper(self, module):
        return self.helpers(module)[0]


@contextmanager
def served(station, *options, env=None):
    command = [COMMAND, "run", str(station), "--port", "0", "--for", "10min", "--no-traffic", *map(str, options)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env=env) as process:
        box = Served(process, next(line.split()[-1] for line in process.stdout if "http://" in line), [])
        reader = threading.Thread(target=lambda: [box.said.append(line) for line in process.stdout])
        reader.start()
        try:
            yield box
        finally:
            process.terminate()
            reader.join()
    assert "Traceback" not in "".join(box.said)


class Client:
    def __init__(self, socket):
        self.socket, self.names, self.up = socket, [], set()

    async def send(self, kind, **fields):
        await self.socket.send_json({"type": kind, **fields})

    async def until(self, wanted):
        """Waits for a type of message, or until a test of the relays holds. Gives None if the socket closes first."""
        async with asyncio.timeout(60):
            async for raw in self.socket:
                message = json.loads(raw.data)
                self.names = message.get("names", self.names)
                self.up = {self.names[number] for number in message["up"]} if "up" in message else self.up
                for number, up in message.get("changes", ()):
                    (self.up.add if up else self.up.discard)(self.names[number])
                if message["type"] == wanted or (callable(wanted) and wanted(self.up)):
                    return message
        return None


def talk(box, conversation):
    """Runs the conversation with a function that connects a client."""

    async def run():
        async with aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=0)) as session:

            async def connect(token=None, path="/", **options):
                client = Client(await session.ws_connect(f"{box.local}{path}live", **options))
                await client.send("hello", token=token)
                await client.until("state")
                return client

            await conversation(connect)

    asyncio.run(run())
