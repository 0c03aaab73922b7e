"""A satisfiability service: send a formula on a line, and get a line of JSON back.

    python examples/service.py 8765
    echo '[]p & <>~p' | nc 127.0.0.1 8765

Each request has its own time and memory limit. Eight are solved at once, and the rest wait.
"""

import json
import sys
from contextlib import suppress

import anyio
from anyio.abc import SocketAttribute, SocketStream
from anyio.streams.buffered import BufferedByteReceiveStream

from cegar_async import InputError, solve_async

LONGEST_REQUEST = 1 << 20


async def answer(formula: str) -> dict[str, object]:
    try:
        result = await solve_async(formula, timeout=5, memory_limit=200 << 20, model=True)
    except InputError as error:
        return {"error": str(error)}
    model = result.model.to_json() if result.model else None
    return {"status": result.status, "reason": result.reason, "model": model}


async def serve(client: SocketStream) -> None:
    async with client:
        requests = BufferedByteReceiveStream(client)
        with suppress(anyio.IncompleteRead, anyio.DelimiterNotFound, anyio.BrokenResourceError):
            while True:
                line = await requests.receive_until(b"\n", LONGEST_REQUEST)
                reply = await answer(line.decode(errors="replace"))
                await client.send(json.dumps(reply).encode() + b"\n")


async def main(port: int) -> None:
    async with await anyio.create_tcp_listener(local_host="127.0.0.1", local_port=port) as listener:
        print("Listening on port", listener.extra(SocketAttribute.local_port), flush=True)
        await listener.serve(serve)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        anyio.run(main, int(sys.argv[1]) if len(sys.argv) > 1 else 8765)
