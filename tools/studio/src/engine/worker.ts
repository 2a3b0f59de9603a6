// One instance of the engine, which answers requests in turn.
import loadOrrery, { bytes } from "virtual:engine";

const loaded = loadOrrery({ wasmBinary: Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0)) });

onmessage = async ({ data, ports }: MessageEvent<unknown>) => {
  const engine = await loaded;
  const request = new TextEncoder().encode(`${JSON.stringify(data)}\0`);
  const address = engine._malloc(request.length);
  engine.HEAPU8.set(request, address);
  const answer = engine._orr_request(address, 0, 0);
  ports[0]?.postMessage(JSON.parse(engine.UTF8ToString(answer)));
  engine._orr_answer_free(answer);
  engine._free(address);
};
