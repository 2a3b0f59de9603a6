// A lesson's Markdown. HTML in it is left out, and its links and pictures reach only the lesson's own files or the web.
import { createContext, memo, type ReactNode, useContext } from "react";
import Markdown, { type Components } from "react-markdown";
import remarkGfm from "remark-gfm";
import type { FileContent } from "../engine/request";
import { kindOf } from "../files/kinds";
import { baseOf, folderOf } from "../files/names";
import { offerNetwork } from "../map/NewNetwork";
import { afterPending } from "../shell/pending";
import { closeProject } from "../state/project";
import { type Lesson, pathIn } from "./engine";
import { openLesson, openRole } from "./session";
import { courseLessonAt } from "./shelf";

export const LessonContext = createContext<Lesson | null>(null);

function actionOf(lesson: Lesson, target: string): (() => unknown) | null {
  const { source, model } = lesson;
  const path = pathIn(source, target.replace(/#.*/, ""));
  const other = courseLessonAt(path);
  if (other) return () => openLesson(other);
  if (path === "doc/course/README.md") return afterPending(closeProject);
  if (model && path === pathIn(source, model.main)) return () => openRole(lesson, "example");
  if (kindOf(path, source.files[path] ?? "") !== "network") return null;
  const tables = Object.entries(source.files).filter(([name]) => folderOf(name) === folderOf(path));
  return () => offerNetwork(Object.fromEntries(tables.map(([name, content]) => [baseOf(name), content])));
}

function Link({ href = "", children }: { href?: string; children?: ReactNode }) {
  const lesson = useContext(LessonContext);
  if (/^https?:/.test(href))
    return (
      <a href={href} target="_blank" rel="noreferrer">
        {children}
      </a>
    );
  const action = lesson && href && actionOf(lesson, href);
  return action ? (
    <button className="lesson-link" onClick={action}>
      {children}
    </button>
  ) : (
    <span title={href ? `${baseOf(href)} is not in this page` : undefined}>{children}</span>
  );
}

/** As an image, even an SVG file runs no script. */
function dataUrlOf(name: string, content: FileContent): string {
  const type = /\.svg$/i.test(name) ? "image/svg+xml" : `image/${name.split(".").at(-1)}`;
  return typeof content === "string"
    ? `data:${type},${encodeURIComponent(content)}`
    : `data:${type};base64,${content.base64}`;
}

function Picture({ src, alt }: { src?: string; alt?: string }) {
  const lesson = useContext(LessonContext);
  const content = lesson && src && lesson.source.files[pathIn(lesson.source, src)];
  // The model itself stands beside the text.
  if (alt === "The model") return null;
  return content ? <img src={dataUrlOf(src, content)} alt={alt} /> : <span className="faint">[{alt}]</span>;
}

const COMPONENTS: Components = {
  a: Link,
  img: Picture,
  h2: "h3",
  h3: "h4",
  pre: ({ children }) => <pre tabIndex={0}>{children}</pre>,
  table: ({ children }) => (
    <div className="lesson-table" tabIndex={0}>
      <table>{children}</table>
    </div>
  ),
};
const PLUGINS = [remarkGfm];

export const LessonText = memo(function LessonText({ text }: { text: string }) {
  return (
    <Markdown skipHtml remarkPlugins={PLUGINS} components={COMPONENTS}>
      {text}
    </Markdown>
  );
});
