"""Writes IGES files for the tests."""

import textwrap


class Iges:
    def __init__(self):
        self.entities = []

    def add(self, kind, *parameters, form=0, matrix=0, status="00000000"):
        """Returns the entity's pointer."""
        self.entities.append((kind, parameters, form, matrix, status))
        return 2 * len(self.entities) - 1

    def circle(self, x, y, radius, z=0, **options):
        return self.add(100, z, x, y, x + radius, y, x + radius, y, **options)

    def text(self, head="1H,,1H;", delimiter=",", end=";"):
        directory, data = [], []
        for index, (kind, parameters, form, matrix, status) in enumerate(self.entities):
            record = (delimiter + " ").join(map(str, (kind, *parameters))) + end
            lines = textwrap.wrap(record, 64, break_on_hyphens=False)
            directory += [f"{kind:8}{len(data) + 1:8}{0:8}{0:8}{0:8}{0:8}{matrix:8}{0:8}{status}",
                          f"{kind:8}{0:8}{0:8}{len(lines):8}{form:8}"]
            data += [f"{line:64} {2 * index + 1:7}" for line in lines]
        sections = {"S": [""], "G": textwrap.wrap(head + end, 72), "D": directory, "P": data}
        sections["T"] = ["".join(f"{key}{len(lines):7}" for key, lines in sections.items())]
        return "".join(f"{line:72}{key}{number:7}\n" for key, lines in sections.items()
                       for number, line in enumerate(lines, 1))
