"""Sampled designs of Windkessels, which are quick enough to fill many blocks and chunks."""
import yaml

FIXED = {"wk_stroke_volume": 88, "wk_heart_rate": 70, "wk_outflow_pressure": 33, "wk_resistance": 0.52,
         "wk_compliance": 2.27, "wk_impedance": 0.05}


def uniform(low, high):
    return {"distribution": "uniform", "min": low, "max": high}


VARIED = {"wk_stroke_volume": uniform(60, 110), "wk_heart_rate": uniform(55, 90), "wk_resistance": uniform(0.4, 0.7)}


def windkessels(folder, design, axes=VARIED, signals=(), **sections):
    """Writes such a config, and returns its path."""
    path = folder / "sample.yaml"
    path.write_text(yaml.safe_dump({"extends": "windkessel", "design": {**design, "axes": FIXED | axes},
                                    "output": {"signals": list(signals), "sample_rate_hz": 250}, **sections},
                                   sort_keys=False))
    return path
