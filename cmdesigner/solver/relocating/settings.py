"""Every tuned number of the search for moves. `benchmarks/moves.py` measures what they give."""

from cmdesigner.solver.kernels.relocating.errands import Habits
from cmdesigner.solver.runs.outcome import Effort

HABITS = Habits(
    # How often a change reshuffles neighbours, swaps, barges in, sends home, slides a group, or carries cells.
    shares=(0.28, 0.20, 0.28, 0.13, 0.08, 0.03),
    # How often a change starts from a machine that has moved already, and not from any.
    mover_share=0.5,
    # The most machines that a reshuffle or a ring of swaps lifts.
    most_lifted=5,
    # How often a lifted machine is drawn astray, to a random spot nearby, and at most how hard, against its own links.
    stray_share=0.3,
    stray_firmness=1.0,
    # How often a partner comes from the same cell.
    own_cell_share=0.9,
    # How often a ring of swaps takes in one more machine.
    longer_ring_share=0.3,
)

# Heats are shares of a *stride*: what it costs to put a usual machine off by its own size.
# A child draws its first heat from a range, one for starts from today's floor and one for starts from a good floor.
FRESH_HEATS = 0.1, 0.5
REHEATS = 0.03, 0.3
LAST_HEAT = 0.005
# Then its best floor takes this share of changes more, all but cold, which drops any move that gains nothing.
QUENCH_SHARE, QUENCH_HEAT = 0.05, 1e-8
# A move past the limits is first priced at this many strides, and each change moves that price by this factor.
FIRST_PRICE, PRICE_STEP = 1.0, 1.002
# How many moves past the limits a floor may go on its way.
OVERSTEP = 3
# A change of many machines is judged at this share of the heat for each of them.
CROWD_HEAT = 0.5
# Random spots lie on a grid of a power of ten, at most this share of a usual machine, so that figures come out round.
GRID_SHARE = 0.1
# In strides, what every move costs at the least, so that none is made for nothing.
LEAST_TOLL = 1e-6

# Sketches of whole cells: the sizes at which cells are drawn, the range for the share of all moves that they may take,
# that for the changes tried for each cell, and the first heat.
SKETCH_SIZES = 1.0, 0.9
SKETCH_SHARES, SKETCH_CHANGES, SKETCH_HEAT = (0.7, 1.05), (20, 150), 0.1
# The sketches that compete for one child, the fewest changes by which each is judged, and the winner's first heats.
SKETCHES_TRIED, SHORTEST_TRIAL, SKETCHED_HEATS = 8, 500, (0.1, 0.25)

# Children in a generation that has one goal, the share of children that start from a sketch where one can
# serve, and the share of the others that start from today's floor.
BROOD, SKETCHED_SHARE, FRESH_SHARE = 4, 0.4, 0.25
# The changes that a child tries, for each machine and for each move allowed, and their bounds.
CHANGES_PER_MACHINE, CHANGES_PER_MOVE, CHANGES = 40, 200, (3_000, 30_000)
# The share of those in the first glance, and the fewest that a child in a hurry tries.
FIRST_SHARE, FEWEST_CHANGES = 0.1, 1_000
# A point of a curve has a child in each generation until it has had this many in vain.
SETTLED_AFTER = 2
# On a curve up to n moves, the point for k gets other children in proportion to k × (this × n − k).
CHOICE_ENDS_AT = 1.1
# A run of given seconds is cut into at least this many generations.
LEAST_GENERATIONS = 5
# With no limit given: the generations without a gain of that share that end a run, and the most in all.
PATIENCE: dict[Effort, int] = {"quick": 2, "normal": 4, "thorough": 20}
WORTHWHILE, LONGEST = 1e-4, 4

# A whole new floor is tried where the limits allow this share of all moves, unless those moves' cost for one period
# is more than that share of the objective.
NEW_FLOOR_FROM, HOPELESS_TOLLS = 0.75, 0.5
# The share of a run's seconds that goes to it, and that share where moves have no limit and no price.
NEW_FLOOR_SHARE, NEW_FLOOR_SHARE_ALONE = 0.3, 0.9
# Its effort where it has the smaller share, and no seconds are given.
LESSER_EFFORT: dict[Effort, Effort] = {"quick": "quick", "normal": "quick", "thorough": "normal"}

# New aisles: the share of a run's seconds for laying them, the lanes tried for each, and the least share it must save.
LAYING_SHARE, LANES_TRIED, WORTH_AN_AISLE = 0.3, 60, 1e-3

# Making way for a relation: what each move then costs, in strides, and the changes of each try.
GIVING_WAY_TOLL, GIVING_WAY_CHANGES = 100, 2_000

# The places that are ranked for a new machine, and the moves that each may take if the plant sets no number.
PLACES, MOVES_FOR_A_PLACE = 3, 3
# The numbers of moves on the curve: each up to the first, and then each that factor above the last.
EVERY_COUNT_UP_TO, COUNT_FACTOR = 8, 1.4
