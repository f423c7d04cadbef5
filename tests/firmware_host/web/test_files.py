import asyncio

import pytest
from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer
from yarl import URL

from firmware_host.web.handlers import file_server


@pytest.fixture
def get(tmp_path):
    for name in ("page/index.html", "page/panel/hand.js", "page/panel/notes.txt", "face.css", "outside.js"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(name)

    async def ask(address):
        application = web.Application()
        application.add_routes([web.get("/{name:.*}", file_server(tmp_path / "page", tmp_path / "face.css"))])
        async with TestClient(TestServer(application)) as client:
            answer = await client.get(URL(address, encoded=True))
            return await answer.text() if answer.ok else answer.status

    return lambda address: asyncio.run(ask(address))


def test_files_are_served_from_sub_folders(get):
    assert get("/") == "page/index.html"
    assert get("/panel/hand.js") == "page/panel/hand.js"
    assert get("/face.css") == "face.css"


@pytest.mark.parametrize(
    "address",
    ["/hand.js", "/panel", "/panel/", "/panel/notes.txt", "/..%2Foutside.js", "/panel/%2E%2E/%2E%2E/outside.js"],
)
def test_nothing_else_is_served(get, address):
    assert get(address) == 404
