"""Fractional differential equations in integral form. Nothing here knows of epidemics.

`solve` is the front door for a Python function. `control.integrate` is the one for a `Problem`:
it chooses the step, and calls `march` for each run on a fixed grid.
"""
