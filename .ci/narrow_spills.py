#!/usr/bin/env python3
"""Looks through an x86-64 program for a miscompilation by LLVM 22.1, the back end of Rust 1.95.

    narrow_spills.py PROGRAM

A register that holds two doubles is spilled with `movsd`, which stores only the lower one, and is later
reloaded and used whole, with zero for the upper one. No pattern in the source foretells it, so the
machine code is searched. Keeping the function that it names from being inlined has mended it.
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from typing import NamedTuple

READS_UPPER_LANE = {"unpckhpd", "movhlps", "shufpd", "pshufd", "permilpd"}
MOVES_WHOLE = {"movaps", "movapd", "movups", "movupd"}
# In instructions: how near a spill the upper lane is in use, and how soon after a reload.
NEAR_SPILL = 4
AFTER_RELOAD = 12


class Instruction(NamedTuple):
    address: str
    # Without the `v` of its AVX form.
    name: str
    operands: list[str]


def functions(program: str) -> Iterator[tuple[str, list[Instruction]]]:
    """Each function with its vector instructions, jumps and calls."""
    command = ["objdump", "--disassemble", "--demangle", "--no-show-raw-insn", "-M", "intel", program]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as dump:
        function, code = "", []
        for line in dump.stdout or []:
            if line.endswith(">:\n"):
                yield function, code
                function, code = line.split(" ", 1)[1].strip("<>:\n"), []
            elif "xmm" in line or "\tj" in line or "\tcall" in line:
                address, _, text = line.strip().partition(":\t")
                name, _, operands = text.split("#")[0].partition(" ")
                code.append(Instruction(address, name.removeprefix("v"), operands.strip().split(",")))
        yield function, code
    if dump.returncode != 0:
        sys.exit(f"{program} could not be disassembled")


def is_slot(operand: str) -> bool:
    return re.fullmatch(r"QWORD PTR \[rsp[^]]*\]", operand) is not None


def reads_upper_lane(instruction: Instruction, register: str) -> bool:
    return instruction.name in READS_UPPER_LANE and register in instruction.operands[1:]


def is_used_whole(register: str, following: list[Instruction]) -> bool:
    for instruction in following:
        is_stored = instruction.name in MOVES_WHOLE and instruction.operands[0].startswith("XMMWORD")
        if instruction.operands[-1] == register and (is_stored or instruction.name in ("unpckhpd", "movhlps")):
            return True
        if instruction.operands[0] == register or instruction.name.startswith(("j", "call")):
            break
    return False


def narrow_spills(code: list[Instruction]) -> Iterator[tuple[str, str]]:
    """The addresses of each spill and of its reload."""
    moves = [(place, move) for place, move in enumerate(code) if move.name == "movsd" and len(move.operands) == 2]
    spills = {
        move.operands[0]: move.address
        for place, move in moves
        if is_slot(move.operands[0])
        and any(reads_upper_lane(near, move.operands[1]) for near in code[max(place - NEAR_SPILL, 0) : place + NEAR_SPILL])
    }
    for place, move in moves:
        register, slot = move.operands
        if slot in spills and is_used_whole(register, code[place + 1 : place + AFTER_RELOAD]):
            yield spills[slot], move.address


def main(program: str) -> int:
    found = [(function, *pair) for function, code in functions(program) for pair in narrow_spills(code)]
    for function, spill, reload in found:
        print(f"{function}: half a register is spilled at {spill}, and reloaded as a whole one at {reload}")
    print(f"{len(found)} narrow spills")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
