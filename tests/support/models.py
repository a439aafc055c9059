"""Small networks for the tests, and a way to read back their waves."""
import h5py
import numpy as np

FORK = """\
name,from_node,to_node,length_m,radius_m,wave_speed_m_s,r1_pa_s_m3,r2_pa_s_m3,compliance_m3_pa
trunk,1,2,0.2,0.012,5,,,
left,2,3,0.15,0.008,6,3e7,2.5e8,5e-9
right,2,4,0.1,0.007,6.5,4e7,2.6e8,4e-9
"""

INFLOW = "time_s,flow_m3_s\n0,0\n0.04,0.0002\n0.1,0.0004\n0.2,0.0003\n0.3,0\n0.8,0\n"
INFLOW_MEAN = 90e-6  # m³/s: 72 ml in 0.8 s

CONFIG = """\
blood: {density_kg_m3: 1060, viscosity_pa_s: 0.004}
network:
  table: network.csv
  reference_pressure_mmhg: 75
inflow:
  table: inflow.csv
output:
  signals: [pressure, flow, area]
"""


def write_model(folder, network=FORK, inflow=INFLOW, config=CONFIG):
    """Writes the three files, each from text or bytes, and returns the config's path."""
    folder.mkdir(exist_ok=True)
    for name, content in ("network.csv", network), ("inflow.csv", inflow), ("model.yaml", config):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / "model.yaml"


def read_waves(path):
    """The first subject's waves as {signal: {site: samples}}, each rotated to start with the inflow."""
    with h5py.File(path) as file:
        samples, shifts = file["samples"][0], np.rint(file["onset"][0] * 500).astype(int)
        return {signal: {site: np.roll(file[signal][0, n, :samples].astype(float), shifts[n])
                         for n, site in enumerate(file["site"].asstr()[:])}
                for signal in ("pressure", "flow", "area") if signal in file}
