"""Reading the published PWDB and the independent solutions, and setting our waves beside them."""
import numpy as np
import pandas as pd

# The released beats are from these places. The femoral one is at the end of segment 44, and at age 75 the carotid and
# brachial ones are further up.
RELEASED_SITES = ("output.extra_sites=["
                  f"{{name: Carotid75, segment: 15, position: {40 / 139}}}, "
                  f"{{name: Brachial75, segment: 21, position: {280 / 422}}}, "
                  "{name: FemoralInlet, segment: 44, position: 1}]")


def published(reference, name):
    return pd.read_csv(reference / "pwdb" / name, skipinitialspace=True)


def waves(reference, name):
    table = published(reference, name)
    return table.assign(samples=[np.array(text.split(), float) for text in table.samples])


def beat(data, signal, subject, site):
    values = data[signal].sel(subject=subject, site=site).values.astype(float)
    return values[~np.isnan(values)]


def our_site(row):
    """Our name for the place of a released beat."""
    return row.site + ("75" if row.position_m in (0.04, 0.28) else "")


def aligned(data, row):
    """Our beat on the clock of a released one, at the best shift within 6 ms in steps of 0.25 ms."""
    site = our_site(row)
    ours = beat(data, "pressure", row.subject, site)
    late = float(data.onset_delay.sel(subject=row.subject, site=site)) - row.onset_s
    spectrum, hertz = np.fft.rfft(ours), np.fft.rfftfreq(len(ours), 1 / 500)
    shifted = (np.resize(np.fft.irfft(spectrum * np.exp(-2j * np.pi * hertz * (late + shift)), len(ours)),
                         len(row.samples)) for shift in np.arange(-24, 25) * 0.25e-3)
    return min(shifted, key=lambda wave: np.std(wave - row.samples))


def shape_errors(data, reference):
    """The RMS difference from each released pressure beat, with the means removed."""
    table = waves(reference, "published-waves-1-78.csv").query("signal == 'pressure_mmHg'")
    return table.assign(error=[np.std(aligned(data, row) - row.samples) for row in table.itertuples()])
