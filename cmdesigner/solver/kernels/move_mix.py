"""How often each kernel tries each of its moves. Where a list of shares says "up to", one draw chooses among them."""

# Annealing on graph pairs. The chance of mirroring or turning a whole cell, if the cell was drawn or a machine of it.
REFLECT_CELL, REFLECT_BY_MACHINE = 0.4, 0.02
# Up to: only turn or change sides; swap; move beside a partner. Beyond that, move in one ordering.
ONLY_TURN, SWAP_IN_ORDER, MOVE_BESIDE = 0.1, 0.4, 0.7
TURN_AS_WELL = 0.3
# A partner is the nearest of one candidate for each this many bodies.
BODIES_FOR_A_CANDIDATE = 8
DRAWS_FOR_A_FREE_BODY = 20
# In a random choice of sides, the least weight of a side's push.
LEAST_PUSH = 0.05

# Jostling. Each machine has this many tries in a sweep, of which the last is a swap.
TRIES_OF_A_MACHINE = 4
TURN_WITH_STEP, TURN_WITH_SWAP = 0.1, 0.8
# Up to: swap two cells; reflect one; reflect and step it. Beyond that, step it.
SWAP_CELLS, ONLY_REFLECT, REFLECT_WITH_STEP = 0.4, 0.5, 0.55
# Along aisles, up to: swap two cells; send one to another aisle or side; reflect it. Beyond that, step it.
SWAP_FRONTS, CHANGE_AISLE, REFLECT_FRONT = 0.35, 0.52, 0.62
# Of those that change: the chance of an aisle that it fronts already, and of a dead end.
TO_A_FRONTED_AISLE, TO_AN_END = 0.2, 0.05
KEEP_THE_FRONT = 0.7
# Missing its aisle counts as this many times an overlap of the same area.
MISFIT = 4
# A move that is this many temperatures dearer is refused without a draw, and one of the second many, at best, unrouted.
HOPELESS, UNPROMISING = 12, 3
# Stiffness follows the overlap every few sweeps, and stays within a factor.
SWEEPS_OF_A_STIFFENING, STIFFNESS_RANGE = 4, 1e3

# Separation. A box has this many tries in a move, and a later one starts from a random place by this chance.
TRIES_OF_A_BOX, FROM_ANYWHERE = 8, 0.7
# With each look at a box, an overlap's weight grows by up to this share, and every weight shrinks by this factor.
WEIGHT_GROWTH, WEIGHT_DECAY, HEAVIEST = 0.3, 0.985, 1e12

# Shelving: the chance of a swap, as against a shift.
SWAP_IN_ONE_ROW, SWAP_IN_ROWS = 0.2, 0.8

# Dividing into cells: the chance of heading for a neighbour's cell, and of swapping where a move would do.
TOWARDS_A_NEIGHBOUR, SWAP_ANYWAY = 0.8, 0.15
