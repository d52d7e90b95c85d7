"""Collates the works on standard input with CollateX, and prints its CPU time and what it aligned.

The input is a JSON list of works, each a list of witnesses, each a list of tokens.
"""

import json
import sys
import time

from collatex import collate  # type: ignore[import-not-found, import-untyped, unused-ignore]


def main() -> None:
    works: list[list[list[str]]] = json.load(sys.stdin)
    seconds, tokens, agreeing = 0.0, 0, 0
    for work in works:
        witnesses = [{"id": str(w), "tokens": [{"t": token} for token in witness]} for w, witness in enumerate(work)]
        start = time.process_time()
        table = collate({"witnesses": witnesses}, segmentation=False)
        seconds += time.process_time() - start
        for column in table.columns:
            cells = [token.token_string for cell in column.tokens_per_witness.values() for token in cell]
            tokens += len(cells)
            agreeing += sum(cells[:i].count(cell) for i, cell in enumerate(cells))
    json.dump({"seconds": seconds, "tokens": tokens, "agreeing": agreeing}, sys.stdout)


if __name__ == "__main__":
    main()
