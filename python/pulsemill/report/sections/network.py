"""The arteries, and one subject's mean flow through each."""
import numpy as np

from ..._network import Colouring
from .. import plots
from ..content import Cell, Number, Section, Table
from ..database import Database
from ..design import Design

MOST_ROWS = 500


def section(database: Database, design: Design) -> Section | None:
    network = database.network
    if not network.segments or not database.has("Qmean"):
        return None
    position = int(np.argmax(next(iter(design.groups.values()))))
    inflow = database["CO"][position] * 1000 / 60 if database.has("CO") and not database.is_recording else None
    flows = network.mean_flows(dict(zip(database.sites, 1e6 * database.at_sites("Qmean", position))), inflow)
    panels = plots.Panels(1, 1, height=network.height, left=0.2, right=0.9)
    network.draw_tree(panels.axes[0], Colouring.of_flows(flows))
    body = []
    if network.has_positions:
        in_space = plots.Panels(1, 1, height=7, left=0.8, right=1.2)
        network.draw_body(in_space.axes[0], Colouring.of_flows(flows))
        body.append(in_space.picture("The network in space, as its table of positions has it."))
    rows: list[list[Cell]] = [[segment["name"], segment["number"], Number(100 * segment["length"], 1),
                               Number(1000 * segment["radius"], 2), Number(flow, 2)]
                              for segment, flow in zip(network.segments[:MOST_ROWS], flows)]
    return Section("Network", [
        f"The mean flows of subject {database.subjects[position]}, in ml/s. Sizes are those of the network's table. "
        "A segment is grey if its flow follows neither from a stored site nor from its neighbours'.",
        *body,
        panels.picture("The shortest route to each segment. Dotted lines join the ends that close a loop.",
                       folded="ageing" in database.config),
        Table("network", ("The segments" if len(flows) <= MOST_ROWS else f"The first {MOST_ROWS} segments") +
              ". A flow is positive from the first node to the second.",
              ["Segment", "Number", "Length (cm)", "Radius (mm)", "Mean flow (ml/s)"], rows, folded=len(rows) > 20)])
