"""Files as recorders save them. A signal is its name, its unit and its samples."""
import subprocess

import numpy as np


def labchart(rate, signals, start=0.0, lead="{time:g}\t", unit_line=True):
    names, units, values = zip(*signals)
    header = [f"Interval=\t{1 / rate:g} s", "ExcelDateTime=\t4.53e+04\t01/03/2024 10:00:00",
              "TimeFormat=\tStartOfBlock",
              "DateFormat=\t", "ChannelTitle=\t" + "\t".join(names),
              "Range=\t" + "\t".join("10.000 V" if unit_line else f"200.0 {unit}" for unit in units)]
    header += ["UnitName=\t" + "\t".join("*" if unit == "V" else unit for unit in units)] * unit_line
    rows = [lead.format(time=start + n / rate) + "\t".join(f"{value:.4f}" for value in row)
            for n, row in enumerate(zip(*values))]
    rows[len(rows) // 2] += '\t#* cuff on, "left"\t#2 a second remark'
    return "".join(line + "\r\n" for line in header + rows)


def biopac(rate, signals, mark="\t", clock=None, counted="{}"):
    """`clock` is the title of a column of times, and the seconds in its unit."""
    names, units, values = zip(*signals)
    lines = ["rest.acq", "Recording on: 2024-03-01 10:00:00.000", f"{1000 / rate:g} msec/sample",
             f"{len(names)} channels"]
    lines += [text for pair in zip(names, units) for text in pair]
    rows = [[f"CH{k + 1}" for k in range(len(names))], [counted.format(len(one)) for one in values]]
    rows += [[f"{value:.4f}" for value in row] for row in zip(*values)]
    if clock:
        rows = [[first, *row] for first, row in
                zip([clock[0], "", *(f"{n / rate / clock[1]:.4g}" for n in range(len(rows)))], rows)]
    return "".join(line + "\r\n" for line in lines + [mark.join(row) + mark for row in rows])


def vitaldb(rate, name, values):
    times = {n: f"{n / rate:.6g}" for n in (0, 1, len(values) - 1)}
    return f"Time,{name}\n" + "".join(
        f"{times.get(n, '')},{['', '-nan(ind)'][n % 2] if np.isnan(value) else round(value, 3)}\n"
        for n, value in enumerate(values))


def edf(seconds, signals, onsets=None, width=2):
    """Records of 1 s, so each signal's length gives its rate. With `onsets` it is EDF+D, and with a width of 3, BDF."""
    limit, notes = 2 ** (8 * width - 1) - 1, [("EDF Annotations", "", np.zeros(16 * seconds))] * bool(onsets)

    def fields(size, *values):
        return b"".join(str(value).ljust(size).encode("latin-1") for value in values)
    names, units, values = zip(*signals, *notes)
    count = len(names)
    head = (b"0       " if width == 2 else b"\xffBIOSEMI") + fields(80, "X", "X") + fields(8, "01.03.24", "10.00.00")
    head += fields(8, 256 * (count + 1)) + fields(44, "EDF+D" * bool(onsets)) + fields(8, seconds, 1) + fields(4, count)
    head += fields(16, *names) + fields(80, *[""] * count) + fields(8, *units)
    head += b"".join(fields(8, *[bound] * count) for bound in (-100, 700, -limit, limit)) + fields(80, *[""] * count)
    head += fields(8, *(len(one) // seconds for one in values)) + fields(32, *[""] * count)
    for n in range(seconds):
        for _, _, samples in signals:
            stored = np.rint((np.split(samples, seconds)[n] - 300) / 400 * limit).astype(int)
            head += b"".join(int(value).to_bytes(width, "little", signed=True) for value in stored)
        if onsets:
            head += f"+{onsets[n]}\x14\x14".encode().ljust(16 * width, b"\0")
    return head


def wfdb_flac(folder, rate, signals, bits=16, gain=50, per_frame=1):
    """By the FLAC project's own encoder. Returns the header's path."""
    names, units, values = zip(*signals)
    stored = np.nan_to_num(np.rint(gain * (np.transpose(values) - 100)), nan=-2 ** (bits - 1)).astype(int)
    raw = b"".join(int(value).to_bytes(bits // 8, "little", signed=True) for value in stored.ravel())
    subprocess.run(["flac", "-sf", "--force-raw-format", "--endian=little", "--sign=signed", f"--bps={bits}", "-b",
                    "256",
                    f"--channels={len(names)}", "--sample-rate=96000", "-o", folder / "r.dat", "-"], input=raw,
                   check=True)
    (folder / "r.hea").write_text(f"r {len(names)} {rate / per_frame}/999.56 {len(stored) // per_frame}\n" + "".join(
        f"r.dat {500 + bits}x{per_frame} {gain}({-100 * gain})/{unit} {bits} 0 0 {total % 65536} 0 {name}\n"
        for name, unit, total in zip(names, units, stored.sum(axis=0))))
    return folder / "r.hea"
