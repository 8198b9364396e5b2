"""`fracdash fit`."""

import click


@click.command()
def fit() -> None:
    """Fit SOURCE to a series."""
