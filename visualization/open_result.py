"""What `plasmofront view` has ParaView run. The environment says what to open."""

import os
import sys

sys.dont_write_bytecode = True
sys.path.append(os.environ["PLASMOFRONT_VISUALIZATION"])


def main() -> None:
    from plasmofront_views.interactive import open_result
    open_result(os.environ["PLASMOFRONT_RESULT"], os.environ["PLASMOFRONT_PIPELINE"])


main()
