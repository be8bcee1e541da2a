"""`bitextidx serve`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bitextidx.cli import options
from bitextidx.cli.output import printable
from bitextidx.errors import import_extra


def serve(
    indexes: Annotated[
        list[Path] | None, Argument(metavar="[INDEX...]", help="One or more; or as for -i.")
    ] = None,
    index: options.IndexOption = None,
    host: Annotated[
        str, Option(metavar="ADDRESS", help="Any but loopback needs --token or --public.")
    ] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="0 for any free one.")] = 8000,
    token: Annotated[
        str | None,
        Option(metavar="SECRET", envvar="BITEXTIDX_TOKEN", help="A password for every request."),
    ] = None,
    public: Annotated[
        bool, Option("--public", help="Let anyone who can reach --host read the memories.")
    ] = False,
    allow_host: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Answer under this host name too. May be repeated."),
    ] = None,
) -> None:
    """Search in a browser, over HTTP, and from Weblate or Virtaal.

    Example: bitextidx serve legal.btx manuals.btx
    """
    for module in ("fastapi", "jinja2", "uvicorn"):
        import_extra(module, "web")
    from bitextidx.web import server

    folders = list(indexes or [])
    if index or not folders:
        folders.insert(0, options.index_path(index))
    names = printable(", ".join(map(str, folders)))
    server.serve(
        folders,
        host=host,
        port=port,
        token=token,
        public=public,
        allowed_hosts=allow_host or [],
        announce=lambda url: print(f"Serving {names} at {url} (Ctrl+C stops it)", flush=True),
    )
