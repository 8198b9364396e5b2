"""Fit a scenario to its data. `request` says what is asked, and `fit` answers it.

What is compared: `target` (the points), `space` (the free numbers and their ranges), `noise`
(the likelihoods) and `objective` (the model's value at each point).
Finding the optimum: `search`, at the solver step that `resolution` chooses and verifies.
How sure it is: `scatter` (what the residuals really look like), `intervals` and `forecast`.
`memory` asks whether an order below 1 helps, `notices` words the warnings, and `progress` tells
the caller how far the work has come.
"""
