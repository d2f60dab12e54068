"""The omega-graph with its four matrices."""

from harness import box, measure, natural, shuffled


def everything(P):
    G = P.omega_graph()
    return G.adjacency_matrix(), G.phi_matrix(), G.theta_matrix(), G.eulerian_matrix()


def run():
    measure("The graph of [5]x[5] and its four matrices, natural", lambda: natural(box(5, 5)), everything, 1)
    measure("The graph of [5]x[5] and its four matrices", lambda: shuffled(box(5, 5)), everything, 1)
