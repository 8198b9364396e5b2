"""One frozen value holds all that decides a result: cache key, link, saved file and API body.

`request` is its shape as JSON, `scenario` the value itself, `resolve` the way from the first to
the second (through a preset, if one is named), and `observed` its data on the model's days.
`files`, `links` and `snippet` write it down: as a file, an address and Python.
"""
