"""Simulates bakery.csv: 60 batches of bread, whose volume depends on three of the ten things that were recorded."""
import csv
import random
from pathlib import Path


def batch(draw: random.Random) -> dict[str, float]:
    oven = draw.gauss(230, 8)
    recorded = {
        "yeast": draw.gauss(7, 1.2),
        "salt": draw.gauss(10, 1.5),
        "water": draw.gauss(340, 12),
        "sugar": draw.gauss(12, 3),
        "kneading": draw.gauss(9, 2),
        "proofing": draw.gauss(70, 12),
        "oven": oven,
        "probe": oven + draw.gauss(0, 0.3),
        "room": draw.gauss(22, 2),
        "humidity": draw.gauss(55, 9),
    }
    recorded = {name: round(value, 1) for name, value in recorded.items()}
    volume = 2200 + 45 * recorded["yeast"] + 3 * recorded["proofing"] - 4 * recorded["oven"] + draw.gauss(0, 25)
    return recorded | {"volume": round(volume)}


def main() -> None:
    draw = random.Random(1)
    batches = [batch(draw) for _ in range(60)]
    with Path(__file__).with_name("bakery.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(batches[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(batches)


if __name__ == "__main__":
    main()
