"""--join chains pieces that meet into paths."""

import unittest

import numpy as np
from drawing import DrawingTest, dxf, line, svg


def length(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


class Join(DrawingTest):
    def joined(self, entities, *words):
        lines = self.polylines(self.write("a.dxf", dxf(*entities)), "--join", *words)
        self.assertEqual(self.report["paths"], len(lines))
        self.assertEqual(self.report["segments"], sum(len(points) - 1 for points in lines))
        return [points[:, :2].tolist() for points in lines]

    def test_shuffled_and_turned_pieces_make_their_outlines_again(self):
        random = np.random.default_rng(1)
        outlines = [random.uniform(-50, 50, (random.integers(3, 30), 3)) for _ in range(60)]
        outlines = [np.vstack([points, points[:i % 2]]) for i, points in enumerate(outlines)]
        pieces = [points[i:i + 2][::random.choice([1, -1])] + random.normal(0, 1e-7, (2, 3))
                  for points in outlines for i in range(len(points) - 1)]
        source = self.write("a.dxf", dxf(*(line(*piece) for piece in random.permutation(pieces))))
        paths = self.polylines(source, "--join")
        self.assertEqual([self.report[key] for key in ("curves", "paths", "closed_paths")],
                         [len(pieces), 60, 30])
        for path, outline in zip(sorted(paths, key=length), sorted(outlines, key=length)):
            self.assertEqual(len(path), len(outline))
            self.assertAlmostEqual(length(path), length(outline), 4)

    def test_a_slot_of_lines_and_arcs_closes_within_the_tolerance(self):
        arcs = [("ARC", (10, x), (20, 0), (40, 2), (50, start), (51, start + 180))
                for x, start in ((0, 90), (10, 270))]
        sides = [line((0, y), (10, y)) for y in (2, -2)]
        path, = np.array(self.joined(arcs + sides, "--tolerance", 0.01))
        self.assertEqual(path[0].tolist(), path[-1].tolist())
        middles = (path[1:] + path[:-1]) / 2
        radii = np.hypot(middles[:, 0] - middles[:, 0].clip(0, 10), middles[:, 1])
        self.assertLessEqual(np.abs(radii - 2).max(), 0.01)

    def test_a_path_runs_as_its_first_piece_does(self):
        self.assertEqual(self.joined([line((1, 0), (2, 0)), line((3, 1), (2, 0)),
                                      line((1, 0), (0, 1))]), [[[0, 1], [1, 0], [2, 0], [3, 1]]])

    def test_a_gap_gets_a_segment_and_a_tab_stays(self):
        pieces = [line((0, 0), (500, 0)), line((500.5, 0), (1000, 0))]
        self.assertEqual(len(self.joined(pieces)), 2)
        self.assertEqual(len(self.joined(pieces, "--tolerance", 0.4)), 2)
        for option in ("--gap", "--tolerance"):
            self.assertEqual(self.joined(pieces, option, 0.6),
                             [[[0, 0], [500, 0], [500.5, 0], [1000, 0]]])
        self.refused("--join", "tessellate", "a.dxf", "-o", "b.dxf", "--gap", 1, status=2)

    def test_pieces_shorter_than_the_gap_keep_their_order(self):
        steps = [line((i, 0), (i + 1, 0)) for i in (0, 3, 1, 4, 2)]
        self.assertEqual(self.joined(steps, "--gap", 4), [[[i, 0] for i in range(6)]])

    def test_layers_colours_and_closed_paths_stay_apart(self):
        self.assertEqual(len(self.joined([line((0, 0), (1, 0)), line((1, 0), (2, 0), (8, "B")),
                                          line((0, 0), (0, 1), (62, 1))])), 3)
        source = self.write("a.svg", svg('<path d="M-1 0H0M0 0h1v1zM0 0v-1"/>'))
        self.assertEqual([points.tolist() for points in self.polylines(source, "--join")],
                         [[[-1, 0], [0, 0], [0, -1]], [[0, 0], [1, 0], [1, 1], [0, 0]]])

    def test_spokes_pair_up_and_none_is_lost(self):
        count = 20001
        spokes = [line((0, 0), (np.cos(turn), np.sin(turn))) for turn in np.linspace(0, 6, count)]
        paths = self.joined(spokes, "--gap", 1e-6)
        self.assertEqual(len(paths), count // 2 + 1)
        self.assertEqual(self.report["segments"], count)


if __name__ == "__main__":
    unittest.main()
