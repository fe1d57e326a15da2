"""A Dask scheduler, a Dask worker or the command, in a process that keeps to 127.0.0.1.

Left to itself Dask listens on every interface and probes a public address to find its own.
"""

import asyncio
import os
import sys

HOST = "127.0.0.1"


def keep_to_loopback(event, arguments):
    """End the process before it binds or connects anywhere else."""
    if event in ("socket.bind", "socket.connect", "socket.sendto") and arguments[1][0] != HOST:
        print(f"{event} to {arguments[1]}", file=sys.stderr, flush=True)
        os._exit(70)


async def serve(role, *address):
    from distributed import Scheduler, Worker

    where = {"host": HOST, "port": 0, "dashboard": False, "dashboard_address": f"{HOST}:0"}
    if role == "scheduler":
        node = Scheduler(protocol="tcp", **where)
    else:
        node = Worker(*address, nthreads=1, memory_limit=0, **where)
    async with node:
        print(node.address, flush=True)
        await node.finished()


if __name__ == "__main__":
    sys.addaudithook(keep_to_loopback)
    if sys.argv[1] == "experiment":
        from dashboard.cli import main

        main()
    else:
        asyncio.run(serve(*sys.argv[1:]))
