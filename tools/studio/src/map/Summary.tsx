// What the engine makes of the draft of a network: its size, and its messages.
import { CircleAlert, CircleCheck, TriangleAlert } from "lucide-react";
import type { Diagnostic } from "../engine/request";
import { baseOf } from "../files/names";
import { formatValue } from "../ui/format";
import { labelOf } from "./fields";
import type { Generated, Generation } from "./generation";

interface Props {
  generation: Generation;
  /** The options that have a field. */
  offered: readonly string[];
  onOption: (name: string) => void;
}

/** An option that it names leads to its field. */
function Message({ said, offered, onOption }: Omit<Props, "generation"> & { said: Diagnostic }) {
  const { severity, file, line, option, message } = said;
  const Icon = severity === "error" ? CircleAlert : TriangleAlert;
  const words = `${option && !message.startsWith("--") ? `--${option}: ` : ""}${message}`.split(/(--[a-z][a-z-]*)/);
  return (
    <li className={`network-${severity}`}>
      <Icon role="img" aria-label={severity} />
      <span>
        {file && <b>{`${baseOf(file)}${line ? `, line ${line}` : ""}: `}</b>}
        {words.map((word, index) =>
          index % 2 === 1 && offered.includes(word.slice(2)) ? (
            <button key={index} type="button" onClick={() => onOption(word.slice(2))}>
              {labelOf(word.slice(2))}
            </button>
          ) : (
            word
          ),
        )}
      </span>
    </li>
  );
}

function sizeOf({ nodes, links, flows, clients, traffic, hosts }: Generated): string {
  const counted = (count: number, thing: string) => `${formatValue(count)} ${thing}${count === 1 ? "" : "s"}`;
  const [busiest] = links;
  const parts = [
    counted(nodes, "node"),
    counted(links.length / 2, "link"),
    ...(hosts ? [counted(hosts, "host")] : []),
    ...(flows ? [counted(flows, "flow"), counted(clients, "web client"), formatValue(traffic, "bit/s", 3)] : []),
  ];
  const load = busiest?.utilization
    ? ` The busiest link, ${busiest.link}, should be ${formatValue(busiest.utilization, "%", 3)} full.`
    : "";
  return `${parts.join(", ")}.${load}`;
}

export function Summary({ generation: { answer, proposed, draft, isHeavy }, ...rest }: Props) {
  const isError = ({ severity }: Diagnostic) => Number(severity === "error");
  const messages = answer.diagnostics.toSorted((one, other) => isError(other) - isError(one));
  return (
    <ul>
      {answer.result && (
        <li className="network-good">
          <CircleCheck aria-hidden />
          <span>
            <b>{sizeOf(answer.result)}</b>
            {(proposed.gravity || proposed["gravity-nodes"]) &&
              " The traffic is invented: better connected nodes send more."}
            {isHeavy && " Simulating so much takes a browser a while; theory answers sooner."}
            {!isHeavy &&
              !draft.values.stop &&
              proposed.stop &&
              proposed.stop !== "700s" &&
              " The run is short, for a first look; a study takes 700 s."}
          </span>
        </li>
      )}
      {messages.map((said, index) => (
        <Message key={index} said={said} {...rest} />
      ))}
    </ul>
  );
}
