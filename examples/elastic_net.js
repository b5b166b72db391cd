// The elastic net ‖x‖₁ + ‖x‖²/2 and its prox, served over firmly's protocol.
//
// firmly verify --exec "node examples/elastic_net.js"

const readline = require("node:readline");

const oracles = {
  value: (x) => x.reduce((sum, s) => sum + Math.abs(s) + (s * s) / 2, 0),
  prox: (x, step) => x.map((s) => (Math.sign(s) * Math.max(Math.abs(s) - step, 0)) / (1 + step)),
};
const description = {
  protocol: 1,
  kind: "function",
  name: "my-elastic-net",
  oracles: Object.keys(oracles),
  claims: { strongly_convex: 1 },
};

// JSON.stringify would write Infinity as null, which stands for NaN.
const keepInfinity = (_, value) => (value === Infinity ? "inf" : value);

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const { call, x, step } = JSON.parse(line);
  console.log(JSON.stringify(call === "describe" ? description : { result: oracles[call](x, step) }, keepInfinity));
});
