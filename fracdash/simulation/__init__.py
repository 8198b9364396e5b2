"""From a scenario to a result: `run` solves it, `notices` finds what its user should be told,
and `overlay` sets it beside the data.
"""
