#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""A clock with hands, drawn with Pillow. Run it as: ./dial.py | vfdctl show -"""

import math
import sys
import time

from PIL import Image, ImageDraw

SIZE: int = 64
CENTRE: int = 31


def point(turns: float, radius: int) -> tuple[int, int]:
    angle: float = turns * math.tau
    return CENTRE + round(radius * math.sin(angle)), CENTRE - round(radius * math.cos(angle))


def dial(now: time.struct_time) -> Image.Image:
    image: Image.Image = Image.new("1", (SIZE, SIZE))
    pen: ImageDraw.ImageDraw = ImageDraw.Draw(image)
    for hour in range(12):
        pen.line([point(hour / 12, 28), point(hour / 12, 31)], fill=1)
    pen.line([point(0, 0), point((now.tm_hour + now.tm_min / 60) / 12, 16)], fill=1, width=3)
    pen.line([point(0, 0), point(now.tm_min / 60, 25)], fill=1, width=3)
    pen.line([point(0, 0), point(now.tm_sec / 60, 26)], fill=1)
    return image


while True:
    # Without an argument, localtime() may still give the second that has just ended.
    dial(time.localtime(time.time())).save(sys.stdout.buffer, "PPM")
    sys.stdout.buffer.flush()
    time.sleep(1 - time.time() % 1)
