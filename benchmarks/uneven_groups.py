"""Every life model of a million lives: in 2,000 even groups, and in one group beside thousands of three."""

import time

import numpy as np

from reliability_core.fitting.study import FitSpec, study_lives
from reliability_core.lives import Lives
from wearout.tasks.pipeline.analyse.fits.groups import BATCH_ROWS

LAYOUTS = {"2,000 groups of 500": [500] * 2000, "one of 994,000 and 2,000 of 3": [3] * 1000 + [994_000] + [3] * 1000}


def main():
    random, seconds = np.random.default_rng(4), []
    for name, sizes in LAYOUTS.items():
        group = np.arange(len(sizes)).repeat(sizes)
        shape = random.uniform(0.7, 4, len(sizes))
        life, watched = 1000 * random.weibull(shape[group]), random.uniform(0, 2500, group.size)
        order = np.lexsort((np.minimum(life, watched), group))
        lives = Lives.of(np.minimum(life, watched)[order], (life < watched)[order], group=group)
        started = time.process_time()
        studies = [study_lives(lives.take(batch), FitSpec.alike(batch.size)) for batch in lives.batches(BATCH_ROWS)]
        seconds.append(time.process_time() - started)
        fitted, large = np.concatenate([study.findings.weibull_shape for study in studies]), np.array(sizes) > 3
        np.testing.assert_allclose(fitted[large], shape[large], rtol=0.25)
        print(f"{name}: {seconds[-1]:.2f} s")
    print(f"Uneven groups take {seconds[1] / seconds[0]:.2f}x the time of even ones")


if __name__ == "__main__":
    main()
