"""What can be said of any model, from its flows alone.

- Without solving: `structure`, `disease_free`, `reproduction`, `formula`, `endemic`, `stability`,
  and `equilibria`, which gathers them.
- From one run: `outcome` and `theorems`.
- From many: `comparison`, `sensitivity`, `bifurcation`, `portrait` and `papers`.
"""
