"""Which frozen and pinned steps go into a batch machine together."""

from collections import Counter, defaultdict

from ..model.loads import Filling
from ..model.pins import Pins
from .matching import Place

_LOADS_TRIED = 8


def frozen_loads(pins: Pins, places: dict[int, Place]) -> tuple[list[list[int]], list[int]]:
    """The loads as they were or are pinned, as far as they still fit; and the steps that had to make further ones."""
    shop, together = pins.shop, defaultdict[tuple[int, int], list[int]](list)
    for step in dict.fromkeys([*places, *pins.by_step]) if shop.has_loads else ():
        place = places.get(step)
        way = shop.steps[step].ways[(place.way if place else None) or 0]
        if shop.room[way.machine] and way.seconds:
            together[way.machine, (pins.by_step.get(step) or places[step]).start].append(step)
    loads, evicted = list[list[int]](), list[int]()
    for (machine, _), steps in together.items():
        fillings = [Filling(shop, machine, (step for step in steps if step in pins.by_step))]
        family = {step: shop.steps[step].source.family for step in steps if step not in pins.by_step}
        counts = Counter(family.values())
        for step in sorted(family, key=lambda step: -counts[family[step]]):
            filling = next((one for one in (fillings[0], *fillings[-_LOADS_TRIED:]) if one.has_room_for(step)), None)
            if filling is None:
                fillings.append(filling := Filling(shop, machine))
            filling.add(step)
        turn = {step: number for number, step in enumerate(steps)}
        loads += [sorted(filling.steps, key=turn.__getitem__) for filling in fillings if filling.steps]
        evicted += [step for filling in fillings[1:] for step in filling.steps]
    return loads, evicted
