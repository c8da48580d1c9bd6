"""NVIDIA's compilers take the kernels, and keep their stacks small. They need no device."""

import ctypes
import re
import runpy
import subprocess
from pathlib import Path

import exact_predicates as ep
import nvidia
import pytest
from exact_predicates._device import kernel_source

NVIDIA = Path(nvidia.__path__[0])
CHECKOUT = Path(__file__).parents[3]
MOST_STACK = 256
EVERY_FORMULA = """
#define KERNEL(number, name, inputs, arguments) \\
  extern "C" __global__ void name(const double *x, int *sign) { *sign = exact_##name arguments; } \\
  extern "C" __global__ void name##f(const float *x, int *sign) { \\
    *sign = exact_##name##f arguments; }
FORMULAS(KERNEL)
"""


def stacks(text, architecture, folder):
    """The bytes of stack of each kernel, with the functions that it calls."""
    nvrtc = ctypes.CDLL(NVIDIA / "cuda_nvrtc/lib/libnvrtc.so.12")
    program, size = ctypes.c_void_p(), ctypes.c_size_t()

    def output(kind):
        getattr(nvrtc, f"nvrtcGet{kind}Size")(program, ctypes.byref(size))
        room = ctypes.create_string_buffer(size.value)
        getattr(nvrtc, f"nvrtcGet{kind}")(program, room)
        return room.value

    nvrtc.nvrtcCreateProgram(ctypes.byref(program), text.encode(), b"kernel.cu", 0, None, None)
    options = (ctypes.c_char_p * 2)(f"-arch=compute_{architecture}".encode(), b"-ftz=true")
    status = nvrtc.nvrtcCompileProgram(program, 2, options)
    assert (status, output("ProgramLog").decode()) == (0, "")
    (folder / "kernel.ptx").write_bytes(output("PTX"))
    command = [NVIDIA / "cuda_nvcc/bin/ptxas", "-v", f"-arch=sm_{architecture}", "kernel.ptx"]
    log = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stderr
    print(log)
    return [
        max(map(int, re.findall(r"(\d+) bytes (?:stack frame|cumulative stack size)", part)))
        for part in log.split("Compiling entry function")[1:]
    ]


@pytest.mark.parametrize("architecture", [75, 90, 120])
def test_every_formula_fits_its_stack(architecture, tmp_path):
    formulas = re.sub("#include.*", "", (CHECKOUT / "bindings/c/tests/single.h").read_text())
    found = stacks(ep.c_source() + formulas + EVERY_FORMULA, architecture, tmp_path)
    found += stacks(kernel_source("insphere", 5, 3), architecture, tmp_path)
    assert len(found) == 15
    assert max(found) <= MOST_STACK, found


def test_the_example_compiles(tmp_path):
    kernel = runpy.run_path(CHECKOUT / "bindings/python/examples/own_kernel.py")["KERNEL"]
    assert len(stacks(ep.c_source() + kernel, 90, tmp_path)) == 1
