"""What the panel's server and the overview's share: the check of each request, serving files, and errors."""

from __future__ import annotations

from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler, Middleware

from firmware_host.web.access import Access

PANEL_PAGE = Path(__file__).with_name("page")
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def guard(access: Access) -> Middleware:
    """Gives middleware that refuses a request for another host, or from a page elsewhere."""

    @web.middleware
    async def guarded(request: web.Request, handler: Handler) -> web.StreamResponse:
        host = request.headers.get("Host", "")
        if not access.knows_host(host):
            return error(403, "this server does not go by that name; use its address, or give the name as --host")
        if not access.is_own_origin(request.headers.get("Origin"), host):
            return error(403, "pages from elsewhere may not use this server")
        return await handler(request)

    return guarded


def token_of(request: web.Request) -> str:
    return request.headers.get("Authorization", "").removeprefix("Bearer ")


def file_server(folder: Path, *others: Path) -> Handler:
    """Serves the files in a folder and its sub-folders, and the others as if they lay at its top.

    An address is only looked up in the list that is made here, and never becomes a path, so none can lead outside.
    """
    found = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    found |= {path.name: path for path in others}
    files = {name: path for name, path in found.items() if path.suffix in _TYPES and path.is_file()}

    async def serve(request: web.Request) -> web.Response:
        path = files.get(request.match_info["name"] or "index.html")
        if not path:
            return error(404, "there is no such page")
        return web.Response(body=path.read_bytes(), content_type=_TYPES[path.suffix], charset="utf-8", headers=HEADERS)

    return serve


def error(status: int, text: str) -> web.Response:
    return web.json_response({"error": text}, status=status, headers=HEADERS)
