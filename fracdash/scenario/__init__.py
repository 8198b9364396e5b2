"""One frozen value holds all that decides a result: cache key, link, saved file and API body.

`request` is its shape as JSON, `scenario` the value itself, `resolve` the way from the first to
the second (through a preset, if one is named), and `files` the way to and from a disk.
"""
