"""The ``actuarial-edu`` command."""

import argparse
import getpass
import io
import os
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from . import __version__, classroom, publishing
from ._book.exercises import exercises
from ._extras import require_extra
from .errors import ActuarialError, InputError

__all__ = ["main"]

_SITE = Path("_build", "site")
_SEED_VARIABLE = "ACTUARIAL_EDU_SEED"


def _build(args: argparse.Namespace) -> None:
    if args.pdf:
        if args.pyodide or args.url or args.only:
            raise InputError("--pyodide, --url and --only are for the website. Leave them out with --pdf.")
        print(f"The book is in {publishing.build_pdf(args.out or _SITE.parent, cache=args.cache)}")
        return
    index = publishing.build(
        args.out or _SITE, pyodide=args.pyodide, url=args.url, only=args.only, cache=args.cache
    )
    print(f"The site is in {index.parent}. To read it: actuarial-edu serve {index.parent}")


def _serve(args: argparse.Namespace) -> None:
    if args.folder is None and not (_SITE / "index.html").exists():
        publishing.build(_SITE)
    publishing.serve(args.folder or _SITE, port=args.port)


def _report(folder: Path, kept: list[Path]) -> None:
    for path in kept:
        print(f"Kept your {path}, which differs from the book's. --overwrite replaces it.")
    print(f"The notebooks are in {folder}.", flush=True)


def _notebooks(args: argparse.Namespace) -> None:
    _report(args.folder, publishing.write_notebooks(args.folder, overwrite=args.overwrite))


def _lab(args: argparse.Namespace) -> None:
    require_extra("lab", "Opening JupyterLab")
    _notebooks(args)
    from jupyterlab.labapp import LabApp

    # A token given as an option outranks a Jupyter configuration that turns it off. Running in this process
    # keeps it off the command line, which other users of the machine can read.
    token = os.environ.get("JUPYTER_TOKEN") or f"t{os.urandom(24).hex()}"
    options = [
        "--ip=127.0.0.1",
        f"--ServerApp.root_dir={args.folder.resolve()}",
        f"--IdentityProvider.token={token}",
    ]
    options += [f"--port={args.port}"] * (args.port is not None) + ["--no-browser"] * args.no_browser
    options += ["--allow-root"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    server = LabApp.initialize_server(argv=options)
    # Jupyter's own messages hide a token that it did not choose. This one comes once the server listens.
    server.io_loop.add_callback(
        print, f"JupyterLab is at {server.connection_url}lab?token={token}", flush=True
    )
    server.start()


def _exercises(args: argparse.Namespace) -> None:
    if args.list:
        require_extra("notebooks", "Listing the exercises")
        for e in exercises():
            kind = "varies" if e.vary else "fixed" if e.blanks else "proof"
            print(f"{e.number:<6} {e.level:<9} {kind:<6} {e.id}: {e.title}")
    elif args.folder is None:
        raise InputError("Name a folder for the notebooks, or ask for --list.")
    else:
        _report(args.folder, classroom.write_exercises(args.folder, overwrite=args.overwrite))


def _assign(args: argparse.Namespace) -> None:
    students = classroom.read_roster(args.roster, sheet=args.sheet)
    seed = args.seed or os.environ.get(_SEED_VARIABLE)
    if not seed and not sys.stdin.isatty():
        raise InputError(f"Give a secret phrase with --seed, or in the variable {_SEED_VARIABLE}.")
    seed = seed or getpass.getpass("Secret seed: ")
    key = classroom.assign(
        students, args.exercises, args.out, seed=seed, title=args.title, overwrite=args.overwrite
    )
    print(f"Hand out the {len(students)} notebooks in {args.out / 'students'}. Keep {key} to yourself.")


def _grade(args: argparse.Namespace) -> None:
    separator = ";" if args.semicolons else ","
    marks = classroom.grade(args.key, args.returned, args.out, separator=separator, overwrite=args.overwrite)
    print(", ".join(f"{count} {status}" for status, count in Counter(m.status for m in marks).items()) + ".")
    print(f"The marks are in {args.out / 'gradebook.csv'}, and the feedback in {args.out / 'feedback'}.")


def _table(args: argparse.Namespace) -> None:
    from ._table_command import show_table

    show_table(
        args.file,
        args.which,
        rate=args.rate,
        out=args.out,
        semicolons=args.semicolons,
        overwrite=args.overwrite,
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="actuarial-edu", description="Read and teach actuarial mathematics."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(
        run: Callable[[argparse.Namespace], None], purpose: str, writes: bool = False
    ) -> Callable[..., object]:
        sub = commands.add_parser(run.__name__[1:], help=purpose, description=purpose, allow_abbrev=False)
        sub.set_defaults(run=run)
        if writes:
            sub.add_argument("--overwrite", action="store_true", help="replace files that have been changed")
        return sub.add_argument

    add = command(_build, "build the website, or the PDF")
    add("--out", type=Path, metavar="DIR", help=f"default: {_SITE}, or {_SITE.parent} for the PDF")
    add("--pdf", action="store_true", help="write the book as one PDF instead")
    add("--pyodide", type=Path, metavar="DIR", help="host this Pyodide release, for use with no internet")
    add("--url", help="where the site will be published, so that its notebooks also run in Colab")
    add("--only", nargs="+", default=(), metavar="CHAPTER", help="preview these chapters alone")
    add("--cache", type=Path, metavar="DIR", help="where to keep what speeds up the next build")

    add = command(_serve, "serve the website to this machine")
    add(
        "folder",
        type=Path,
        nargs="?",
        metavar="DIR",
        help=f"a built site (default: {_SITE}, built if missing)",
    )
    add("--port", type=int, default=8000, help="default: %(default)s; 0 takes any free port")

    add = command(_notebooks, "write the book as Jupyter notebooks", writes=True)
    add("folder", type=Path, metavar="DIR")

    add = command(_lab, "write the notebooks and open them in JupyterLab", writes=True)
    add(
        "folder",
        type=Path,
        nargs="?",
        default=Path("actuarial-notebooks"),
        metavar="DIR",
        help="default: %(default)s",
    )
    add("--port", type=int)
    add("--no-browser", action="store_true", help="only print the address")

    add = command(_exercises, "write a practice notebook for each problem set", writes=True)
    add("folder", type=Path, nargs="?", metavar="DIR")
    add("--list", action="store_true", help="list the exercises instead")

    add = command(_assign, "write a personal homework for each student, and a private key", writes=True)
    add("roster", type=Path, help="a CSV or xlsx file with the students' names")
    add(
        "exercises",
        nargs="+",
        metavar="EXERCISE",
        help="a number as 4.2, an id, or a chapter's name or number",
    )
    add("--out", type=Path, required=True, metavar="DIR")
    add("--seed", help=f"a secret phrase (default: ${_SEED_VARIABLE}, or asked for)")
    add("--title", default="Homework")
    add("--sheet", help="the roster's sheet, if the workbook has several lists")

    add = command(_grade, "mark returned notebooks, without running them", writes=True)
    add("key", type=Path, help="the key.json that assign wrote")
    add("returned", type=Path, help="the folder of returned notebooks")
    add("--out", type=Path, required=True, metavar="DIR")
    add("--semicolons", action="store_true", help="for an Excel that writes decimal commas, as in Ukraine")

    add = command(_table, "show how a life table file is read, with annuities and insurances", writes=True)
    add("file", type=Path, metavar="FILE", help="CSV, TSV, plain text, xlsx or XTbML")
    add("which", nargs="*", metavar="NAME=VALUE", help="what an error asks for, as year=2020 sex=female")
    add("--rate", help="add annuity and insurance columns at this interest, as 0.05 or 5%%")
    add("--out", type=Path, metavar="FILE.csv", help="write the table there")
    add("--semicolons", action="store_true", help="for an Excel that writes decimal commas, as in Ukraine")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows pipe may have no Cyrillic or Greek
    parser = _parser()
    args, extra = parser.parse_known_args(argv)
    if hasattr(args, "which") and not any(word.startswith("-") for word in extra):
        args.which = [*args.which, *extra]  # argparse leaves behind those that follow an option
    elif extra:
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    try:
        args.run(args)
    except BrokenPipeError:
        return 1
    except (ActuarialError, OSError) as error:
        print(f"actuarial-edu: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
