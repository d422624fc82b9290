import type { Order, Reply } from "../messages.ts";
import { messageOf } from "../text.ts";
import { Desk } from "./desk.ts";

/** In ms. More reports would only keep the page busy. */
const REPORT_INTERVAL = 50;

const reply = (message: Reply) => {
  postMessage(message);
};

let last = { task: "", time: 0 };
const desk = new Desk((task, share) => {
  const time = performance.now();
  if (task === last.task && time - last.time < REPORT_INTERVAL) return;
  last = { task, time };
  reply({ kind: "progress", task, share });
});

function work({ job, request }: Order) {
  if (job === "open") return desk.open(request.sources);
  return job === "show" ? desk.show(request, request.size) : desk.save(request, request.name);
}

addEventListener("message", ({ data }: MessageEvent<Order>) => {
  last = { task: "", time: 0 };
  work(data)
    .then((answer) => {
      reply({ kind: "answer", answer });
    })
    .catch((error: unknown) => {
      reply({ kind: "failure", message: messageOf(error) });
    });
});
