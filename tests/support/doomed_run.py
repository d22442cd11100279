"""A run in a process of its own that is killed, or runs out of disk, at a chosen point."""

import multiprocessing
import os
import signal
import sys
import threading
from itertools import count

from tests.support.publishing import publish_site
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.run import Run

# Each process is forked from one that has the libraries loaded already.
PRELOADED = [
    "wearout.tasks.pipeline.analyse.stages",
    "wearout.tasks.pipeline.publish.results",
    "great_expectations",
    "numba",
]
FILE_CHANGES = {"os.rename", "os.symlink", "os.remove", "os.rmdir", "os.mkdir"}


def doomed_run(site, as_of, doom, *arguments):
    """Returns the exit code, and the error's message if there was one."""
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(PRELOADED)
    messages = context.SimpleQueue()
    process = context.Process(target=_run, args=(site.root, as_of, doom, arguments, messages))
    process.start()
    process.join()
    return process.exitcode, None if messages.empty() else messages.get()


def _run(root, as_of, doom, arguments, messages):
    doom(*arguments)
    try:
        publish_site(Site.open(root), as_of)
    except WearoutError as error:
        messages.put(str(error))
        sys.exit(1)
    if doom is not limit_file_size:
        _die()


def _die():
    os.kill(os.getpid(), signal.SIGKILL)


def kill_during(doomed_step, seconds):
    """SIGKILL this long after a step begins, whatever Python or DuckDB is then doing."""
    do = Run.do

    def do_with_a_fuse(run, name, step):
        if name == doomed_step:
            threading.Timer(seconds, _die).start()
        do(run, name, step)

    Run.do = do_with_a_fuse


def kill_before_change(folder, number):
    """SIGKILL just before the given change to the names under a folder. A timer would never hit these gaps."""
    changes = count(1)

    def watch(event, arguments):
        if event in FILE_CHANGES and str(folder) in str(arguments) and next(changes) == number:
            _die()

    sys.addaudithook(watch)


def limit_file_size(limit):
    """Writes past this size fail, as on a full disk."""
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
