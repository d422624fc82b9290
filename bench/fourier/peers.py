"""Times scipy's real FFT, forward and back, on the values of tasks.js."""

import json
import sys
import time

import numpy as np
import scipy.fft

shape = [int(count) for count in sys.argv[1].split(",")]
x, y, z = (np.exp(4 * np.cos(2 * np.pi * np.arange(n) / n - 1)) for n in shape)
values = z[:, None, None] * y[:, None] * x
values += (np.arange(values.size) % 13).reshape(values.shape)

times = []
for _ in range(int(sys.argv[2])):
    start = time.perf_counter()
    spectrum = scipy.fft.rfftn(values, norm="forward")
    back = scipy.fft.irfftn(spectrum, values.shape, norm="forward")
    times.append(time.perf_counter() - start)

wave = spectrum[3, -2, 1]
print(json.dumps({"times": times, "answer": [wave.real, wave.imag, back.flat[12345]]}))
