"""What the tests of the built program share. Its path is their first argument."""

import json
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = pathlib.Path(sys.argv.pop(1)).resolve()
CYLINDER = ROOT / "inputs/cylinder.toml"
WEDGE = ROOT / "inputs/wedge.toml"


class InScratch(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def rankine(self, *arguments, status=0, launcher=(), **options):
        done = subprocess.run(
            [*launcher, PROGRAM, *arguments],
            cwd=self.folder,
            capture_output=True,
            text=True,
            check=False,
            **options,
        )
        self.assertEqual(done.returncode, status, done.stdout[-2000:] + done.stderr)
        return done.stdout + done.stderr

    def on(self, ranks, *arguments, odd=None, **options):
        """`odd` is an argument for rank 1 alone. Some launchers cannot start two commands."""
        launcher = [os.environ.get("RANKINE_MPIEXEC", "mpirun"), "-n", str(ranks)]
        if odd:
            script = '[ "${PMIX_RANK:-$PMI_RANK}" != 1 ] || set -- "$@" "$0"; exec "$@"'
            launcher += ["sh", "-c", script, odd]
        # As variables, these mean nothing to another MPI. Open MPI keeps some memory to the end.
        environment = os.environ | {
            "OMPI_ALLOW_RUN_AS_ROOT": "1",
            "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_rmaps_base_oversubscribe": "1",
            "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
            "OMPI_MCA_btl": "self,vader",
            "ASAN_OPTIONS": "detect_leaks=0",
        }
        return self.rankine(*arguments, launcher=launcher, env=environment, timeout=900, **options)

    def summary(self, name):
        return json.loads((self.folder / name / "summary.json").read_text())

    def start(self, *arguments):
        process = subprocess.Popen(
            [PROGRAM, *arguments], cwd=self.folder, stdout=subprocess.PIPE, text=True
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process
