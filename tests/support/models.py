"""Small models of the kinds that a user might bring."""

SIR = """format = 1
name = "Mine"
infected = ["I"]

[compartments]
S = 990
I = 10
R = 0

[parameters]
beta = 0.5
gamma = 0.125

[definitions]
N = "S + I + R"

[flows]
"S -> I" = "beta * S * I / N"
"I -> R" = "gamma * I"

[counts]
cases = "beta * S * I / N"
"""

# Treatment that saturates, which gives a backward bifurcation.
TREATMENT = """infected = ["I"]
[compartments]
S = 900
I = 100
[parameters]
beta = { value = 0.4, max = 1 }
gamma = 0.1
cure = 0.5
crowding = 0.05
[flows]
"S -> I" = "beta * S * I / (S + I)"
"I -> S" = "gamma * I + cure * I / (1 + crowding * I)"
"""

# Immunity lost in stages acts as a delay, and the endemic state oscillates.
WAVES = """infected = ["I"]
compartments = { S = 990, I = 10, R1 = 0, R2 = 0, R3 = 0, R4 = 0, R5 = 0, R6 = 0, R7 = 0, R8 = 0 }
parameters = { beta = 1, gamma = 0.5, w = 0.15 }
[flows]
"S -> I" = "beta * S * I / 1000"
"I -> R1" = "gamma * I"
"R8 -> S" = "w * R8"
""" + "".join(f'"R{i} -> R{i + 1}" = "w * R{i}"\n' for i in range(1, 8))

TWO_STRAINS = """infected = ["A", "B"]
[compartments]
S = 980
A = 10
B = 10
[parameters]
a = 0.4
b = 0.25
gamma = 0.1
[flows]
"S -> A" = "a * S * A / 1000"
"S -> B" = "b * S * B / 1000"
"A -> S" = "gamma * A"
"B -> S" = "gamma * B"
"""


def with_flows(*flows, text=SIR):
    return text.replace("[flows]\n", "[flows]\n" + "".join(f"{flow}\n" for flow in flows))
