"""Where the assets and the data files are: in a checkout, in a wheel, or added by a deployment."""

from pathlib import Path

from fracdash.settings import settings

_PACKAGE = Path(__file__).resolve().parent


def resource(folder: str) -> Path:
    """`assets` or `data`. A wheel has them inside the package, a checkout beside it."""
    packed = _PACKAGE / folder
    return packed if packed.is_dir() else _PACKAGE.parent / folder


def data_files(kind: str, suffix: str = ".toml") -> dict[str, Path]:
    """The files of one kind by name. A deployment's file replaces a built-in one of its name."""
    roots = [resource("data"), settings().data_dir]
    return {
        path.stem: path
        for root in roots
        if root
        for path in sorted((root / kind).glob(f"*{suffix}"))
    }
