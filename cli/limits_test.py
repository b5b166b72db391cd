"""Rough conditions, under a cap on memory and time: huge claims in tiny files, bad outputs and odd names."""

import functools
import gzip
import json
import os
import pathlib
import resource
import struct
import subprocess
import unittest
import xml.etree.ElementTree
import zlib

from harness_test import FIRMLY, ROOT, InFolder

# A sanitizer reserves terabytes of addresses, and is slow.
SANITIZED = any(mark in FIRMLY.read_bytes() for mark in (b"__asan_init", b"__tsan_init"))
SECONDS = 100 if SANITIZED else 10


def npy(shape):
    header = f"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}, }}\n".encode()
    return b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header + bytes(16)


def png(width, height, packed):
    chunks = (b"IHDR" + struct.pack(">IIB4x", width, height, 8), b"IDAT" + packed, b"IEND")
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


@functools.cache
def packed(unit):
    """One member of a gzip file, with ten megabytes."""
    return gzip.compress(unit * (10**7 // len(unit)))


class Capped(InFolder):
    def run_capped(self, words, file_bytes=None, **streams):
        def cap():
            resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
            if not SANITIZED:
                resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))
            if file_bytes:
                resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))

        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
        return subprocess.run(
            [FIRMLY, *words], cwd=self.folder, preexec_fn=cap, text=True, timeout=10 * SECONDS, **streams
        )

    def refused(self, cause, *words, **conditions):
        with self.subTest(words=[str(word)[:40] for word in words]):
            run = self.run_capped(words, **conditions)
            self.assertRegex(run.stderr, cause)
            self.assertEqual(run.returncode, 2)

    def saved(self, content, name="input"):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        return writer


class Inputs(Capped):
    def test_a_huge_size_in_a_tiny_file_names_the_limit_and_its_flag(self):
        for content, problem in (
            ("1 100000000000:1\n", "lasso"),
            ("%%MatrixMarket matrix coordinate real general\n2 100000000000 1\n1 1 1\n", "matrix-game"),
            (npy((2, 10**11)), "matrix-game"),
            ("P5 100000000000 1 255 x", "total-variation"),
            (png(10**6, 10**5, zlib.compress(b"\0")), "total-variation"),
        ):
            words = ("solve", self.saved(content), "--problem", problem)
            self.refused("limit of 100000000 .*--max-dimension", *words)

    def test_a_small_gzip_of_huge_content_is_refused_before_it_is_kept(self):
        for head, unit, flags in (
            (b"", b"1 1:1\n", ("--problem", "lasso")),
            (b"a,b\n", b"1.000,2.000\n", ("--problem", "lasso", "--target", "a")),
            (b"P5 2 2 255 ", b"\1", ()),
        ):
            name = self.saved(gzip.compress(head) + packed(unit) * 50)
            self.refused("limit of 400000000 bytes; --max-bytes", "solve", name, *flags, "--max-bytes", "4e8")

    def test_a_gzip_that_only_starts_like_one_is_read(self):
        noise = b"".join(b"#%s\n" % os.urandom(40).hex().encode() for _ in range(5000))
        name = self.saved(
            gzip.compress(b"1 1:1\n") + packed(b"#" * 99 + b"\n") + gzip.compress(noise + b"2 2:1\n")
        )
        self.firmly("solve", name, "--problem", "lasso", "--max-bytes", "1.1e7")

    def test_a_plain_file_past_the_limit_is_not_read_up_to_it(self):
        os.truncate(self.folder / self.saved("P5 2 2 255 "), 5 * 10**9)
        self.refused("limit of 4000000000 bytes; --max-bytes", "solve", "input")

    def test_a_png_is_not_unpacked_beyond_its_size(self):
        stream = zlib.compressobj(1)
        data = b"".join(stream.compress(bytes(10**6)) for _ in range(250)) + stream.flush()
        self.refused("more than its 1 by 1 pixels", "solve", self.saved(png(1, 1, data)))

    def test_every_reader_of_json_refuses_what_is_deep_later_or_no_text(self):
        for content, cause in (
            ('{"a":' + "[" * 10**6, "nested more than 64 deep"),
            ('{"format": 2}', "format (is )?2, .* format 1"),
        ):
            name = self.saved(content)
            self.refused(cause, "report", name)
            self.refused(cause, "bench", "--baseline", name)
            self.refused(cause, "kkt", "--problem", "lasso", "--solution", name)
            self.refused(cause, "verify", "l1-norm", "--replay", name)
        self.refused("zero bytes", "report", "/dev/zero")
        self.refused("gzipped", "report", self.saved(gzip.compress(b'{"format": 1}')))

    def test_a_deep_reply_and_a_deep_expression_meet_the_limit(self):
        name = self.saved('{"protocol":' + "[" * 10**6 + "\n")
        self.refused("nested more than 64 deep", "verify", "--exec", f"cat {name}")
        self.refused("at most 64 levels", "verify", "--exec", "true", "--against", "a(" * 10**4)

    def test_an_object_of_many_members_takes_no_quadratic_time(self):
        name = self.saved(json.dumps({str(i): 0 for i in range(200_000)}))
        self.refused("not a replay file", "verify", "l1-norm", "--replay", name)


class Outputs(Capped):
    def test_every_command_tries_every_output_before_its_work(self):
        os.mkfifo(self.folder / "never")  # Opening it would wait for ever.
        views = ["--json", "--html", "--junit", "--csv", "--figures"]
        for words, own in (
            (("report", "never"), []),
            (("list",), []),
            (("verify", "--cases", "1e12"), ["--save"]),
            (("rates", "--trace", "never", "--averaged", "1"), []),
            (("worst-case", "fista", "--iterations", "90", "--measure", "function-gap"), []),
            (("solve", "never"), ["--output"]),
            (("kkt", "never", "--solution", "never"), []),
            (("compare", "never"), []),
            (("bench",), []),
        ):
            for flag in views + own:
                self.refused("/proc/none", *words, flag, "/proc/none")  # Not even root can write there.

    def test_the_trial_of_a_folder_for_figures_leaves_nothing(self):
        self.refused("two outputs", "list", "--figures", "a/", "--json", "a")
        self.refused("--figures needs a folder", "list", "--figures", "a/b/" + "c" * 300)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_full_disk_leaves_the_earlier_file_whole(self):
        for flag in ("--json", "--html", "--junit", "--csv", "--output"):
            words = ("solve", "--problem", "lasso", flag, self.saved("earlier", "kept"))
            self.refused("cannot write kept: File too large", *words, file_bytes=50)
            self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["earlier"])

    def test_a_closed_pipe_is_noticed_before_the_run_that_only_it_would_show(self):
        words = ("verify", "--cases", "1e12", "--json", "-")
        self.refused("standard output: Broken pipe", *words, stdout=self.closed_pipe())

    def test_a_lost_terminal_is_an_error_and_costs_no_file(self):
        google = ("bench", "l1-norm", "--sizes", "8", "--shape", "dense", "--benchmark_min_time=0.001")
        with pathlib.Path("/dev/full").open("w") as full:
            for words in (("list",), google):
                for stream in (full, self.closed_pipe()):
                    self.saved("", "result")
                    self.refused("cannot write to standard output", *words, "--json", "result", stdout=stream)
                    self.assertEqual(json.loads((self.folder / "result").read_text())["format"], 1)


class Names(Capped):
    def test_they_stay_text_in_every_view_of_every_array(self):
        # Each name and message in these documents has markup, an escape code and a quote.
        documents = sorted((ROOT / "fuzz/seeds/document").iterdir())
        flags = "-v --html page.html --junit tests.xml --csv table.csv --figures ."
        terminal = self.firmly("report", *documents, *flags.split(), status=1).stdout
        self.assertIn("<b0>\\x1b", terminal)
        self.assertNotIn("\x1b", terminal)
        self.assertGreater(len(list(self.folder.glob("*.svg"))), 5)
        for path in self.folder.iterdir():
            self.assertNotIn("\x1b", path.read_text(), path.name)
            if path.suffix != ".csv":
                self.assertNotIn("<b0>", path.read_text(), path.name)
            if path.suffix in (".xml", ".svg"):
                xml.etree.ElementTree.parse(path)

    def test_they_stay_text_in_a_solution_file_which_reads_back(self):
        columns = " =1+1 cost 1 row 1\n a\x1b[2J cost 2 row 1\n b;@c cost 3 row 1\n"
        program = self.saved(f"NAME\nROWS\n N cost\n G row\nCOLUMNS\n{columns}RHS\n r row 1\nENDATA\n")
        for name, mark in (("x.csv", ","), ("x.txt", "\t")):
            self.firmly("solve", program, "--output", name)
            names = [line.split(mark)[0] for line in (self.folder / name).read_text().splitlines()]
            self.assertEqual(names, ["'=1+1", "a\\x1b[2J", '"b;@c"'])
            self.firmly("kkt", program, "--solution", name)


if __name__ == "__main__":
    unittest.main()
