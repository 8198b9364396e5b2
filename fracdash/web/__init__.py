"""The dashboard and its routes. Nothing here computes: it asks the core, and shows the answer.

`app` puts it together, `hosting` serves it, and `guard`, `compression` and `jobs` stand around it.
The page is `shell` and `sidebar` around one of the `views`, all made of `widgets` and `figures`.
docs/architecture.md tells how it works with the scripts in assets/.
"""
