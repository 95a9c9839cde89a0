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
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

READS_UPPER_LANE = {"unpckhpd", "movhlps", "shufpd", "pshufd", "permilpd"}
MOVES_WHOLE = {"movaps", "movapd", "movups", "movupd"}
# In instructions: how near a spill the upper lane is in use, and how soon after a reload.
NEAR_SPILL = 4
AFTER_RELOAD = 12


class Instruction(NamedTuple):
    address: int
    # Without the `v` of its AVX form.
    name: str
    operands: list[str]


def functions(program: str) -> Iterator[tuple[str, list[Instruction]]]:
    """Each function with its vector instructions, jumps, calls and returns."""
    command = ["objdump", "--disassemble", "--demangle", "--no-show-raw-insn", "-M", "intel", program]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as dump:
        function, code = "", []
        for line in dump.stdout or []:
            if line.endswith(">:\n"):
                yield function, code
                function, code = line.split(" ", 1)[1].strip("<>:\n"), []
            elif "xmm" in line or "\tj" in line or "\tcall" in line or "\tret" in line:
                address, _, text = line.strip().partition(":\t")
                name, _, operands = text.split("#")[0].partition(" ")
                code.append(Instruction(int(address, 16), name.removeprefix("v"), operands.strip().split(",")))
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


def successors(code: list[Instruction], place: int) -> list[int]:
    """The places that can come next. A jump through a table may go anywhere."""
    name, operands = code[place].name, code[place].operands
    if not name.startswith("j"):
        return [] if name == "ret" else [place + 1]
    target = re.match(r"([0-9a-f]+) <", operands[0])
    if target is None:
        return list(range(len(code)))
    jumped = bisect_left(code, int(target[1], 16), key=lambda instruction: instruction.address)
    return [jumped] if name == "jmp" else [jumped, place + 1]


def reaches(code: list[Instruction], spill: int, reload: int) -> bool:
    """Whether the slot can still hold the spill at the reload. Branches that exclude each other share slots."""
    slot = code[spill].operands[0].removeprefix("QWORD")
    seen, waiting = set(), [spill + 1]
    while waiting:
        place = waiting.pop()
        if place in seen or place >= len(code):
            continue
        seen.add(place)
        if not (code[place].name.startswith("mov") and code[place].operands[0].endswith(slot)):
            waiting += successors(code, place)
    return reload in seen


def narrow_spills(code: list[Instruction]) -> Iterator[tuple[int, int]]:
    """The addresses of each spill and of its reload."""
    moves = [(place, *move.operands) for place, move in enumerate(code) if move.name == "movsd" and len(move.operands) == 2]
    spills = [
        (place, slot)
        for place, slot, register in moves
        if is_slot(slot)
        and any(reads_upper_lane(near, register) for near in code[max(place - NEAR_SPILL, 0) : place + NEAR_SPILL])
    ]
    for reload, register, source in moves:
        for spill in (place for place, slot in spills if slot == source):
            if is_used_whole(register, code[reload + 1 : reload + AFTER_RELOAD]) and reaches(code, spill, reload):
                yield code[spill].address, code[reload].address


def main(program: str) -> int:
    found = [(function, *pair) for function, code in functions(program) for pair in narrow_spills(code)]
    for function, spill, reload in found:
        print(f"{function}: half a register is spilled at {spill:x}, and reloaded as a whole one at {reload:x}")
    print(f"{len(found)} narrow spills")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
