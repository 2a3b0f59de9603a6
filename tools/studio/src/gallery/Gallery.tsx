// The first screen: ways to start, the user's own work, and everything that comes with the page.
import { FolderOpen, Link, Network, Plus, Search, Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { lessonPartOf } from "../course/session";
import { forgetLesson, type LessonSource, titleOf, useBroughtLessons } from "../course/shelf";
import type { Work } from "../files/database";
import { listWork, useKeeping } from "../files/keeping";
import { describe } from "../files/kinds";
import { askForLink, openFiles } from "../files/opening";
import { offerNetwork } from "../map/NewNetwork";
import { isSameProject } from "../state/project";
import { useAction } from "../ui/actions";
import { hasWords } from "../ui/search";
import { Card } from "./Card";
import { BLANK, type GalleryEntry, EXAMPLES, LESSONS, NETWORKS } from "./catalogue";
import { openEntry } from "./entries";
import "./Gallery.css";
import { LAB, LAB_LESSONS, teachersVersion } from "./lab";
import { LessonCard } from "./LessonCard";
import { ignoreSecondClick } from "./secondClick";
import { WorkCard } from "./WorkCard";

const MOST_RECENT = 10;

function useWork(): Work[] | null {
  const version = useKeeping((keeping) => keeping.version);
  const [work, setWork] = useState<Work[] | null>(null);
  useEffect(() => {
    let isWanted = true;
    void listWork().then((all) => isWanted && setWork(all));
    return () => void (isWanted = false);
  }, [version]);
  return work;
}

function Shelf({ title, about, cards, more }: { title: string; about: string; cards: ReactNode[]; more?: ReactNode }) {
  return (
    cards.length > 0 && (
      <section aria-label={title}>
        <header>
          <h2>{title}</h2>
          <span className="faint">{about}</span>
          {more}
        </header>
        <ul>{cards}</ul>
      </section>
    )
  );
}

function Starts() {
  return (
    <div className="gallery-starts">
      <button className="primary" onClick={() => openEntry(BLANK)}>
        <Plus /> New model
      </button>
      <button onClick={openFiles}>
        <FolderOpen /> Open files…
      </button>
      <button onClick={askForLink}>
        <Link /> Open a link…
      </button>
      <button onClick={() => offerNetwork()}>
        <Network /> New network…
      </button>
    </div>
  );
}

function courseCards(query: string): ReactNode[] {
  return LESSONS.filter(({ title, doc, number, lesson }) =>
    hasWords(query, title, doc, `Lesson ${number}`, String(lesson.files[lesson.main])),
  ).map(({ key, number, ...entry }) => <LessonCard key={key} label={`Lesson ${number}`} {...entry} />);
}

function teachersCards(query: string, lessons: LessonSource[], canRemove: boolean): ReactNode[] {
  return lessons.flatMap((lesson) => {
    const title = titleOf(lesson);
    const menu = canRemove ? [{ label: "Remove", icon: Trash2, run: () => forgetLesson(lesson) }] : undefined;
    if (!hasWords(query, title)) return [];
    return (
      <LessonCard
        key={lesson.key}
        label="Lesson"
        doc=""
        files={lesson.files}
        main={null}
        {...{ lesson, title, menu }}
      />
    );
  });
}

export function Gallery() {
  const [query, setQuery] = useState("");
  const [showsAll, setShowsAll] = useState(false);
  const search = useRef<HTMLInputElement>(null);
  useAction({ id: "gallery.search", label: "Search the gallery", keys: "/", run: () => search.current?.focus() });
  const work = useWork();
  const brought = useBroughtLessons(({ lessons }) => lessons);
  const described = useMemo(() => (work ?? []).map((one) => ({ work: one, ...describe(one) })), [work]);
  // Cards would move under the pointer when recent work arrives.
  if (work === null) return <main className="gallery" />;

  const cardsOf = (entries: GalleryEntry[]) =>
    entries.flatMap((entry) => {
      const own = work.find(({ id }) => id === entry.key);
      const original = teachersVersion(entry.key);
      const isChanged = own && original && !isSameProject(own, original);
      const note = isChanged ? "With your changes" : undefined;
      const { key, title, doc, files, main } = entry;
      if (!hasWords(query, title, doc, note, key, main && String(files[main]))) return [];
      return (
        <Card
          key={key}
          files={(own ?? entry).files}
          main={(own ?? entry).main}
          {...{ title, doc, note }}
          onOpen={() => openEntry(entry)}
        />
      );
    });
  const lessons = [...LESSONS.map(({ lesson }) => lesson), ...LAB_LESSONS, ...brought];
  const hasOwnCard = (id: string) => teachersVersion(id) ?? lessons.some(({ key }) => key === lessonPartOf(id)?.key);
  const recent = described
    .filter(({ work, name, doc }) => !hasOwnCard(work.id) && hasWords(query, name, doc, work.main))
    .map(({ work, name, doc }) => <WorkCard key={work.id} work={work} title={name} doc={doc} />);
  const more = !showsAll && recent.length > MOST_RECENT && (
    <button onClick={() => setShowsAll(true)}>Show all {recent.length}</button>
  );
  const shelves = [
    {
      title: "This lab",
      about: "From your teacher",
      cards: [...teachersCards(query, LAB_LESSONS, false), ...cardsOf(LAB)],
    },
    { title: "Your lessons", about: "Opened from files", cards: teachersCards(query, brought, true) },
    {
      title: "Recent work",
      about: "Kept in this browser only",
      cards: more ? recent.slice(0, MOST_RECENT) : recent,
      more,
    },
    { title: "The course", about: "New here? Start with lesson 1", cards: courseCards(query) },
    { title: "Examples", about: "Change them as you like: you work on a copy", cards: cardsOf(EXAMPLES) },
    { title: "Networks", about: "Generated from a topology and a traffic matrix", cards: cardsOf(NETWORKS) },
  ];
  return (
    <main className="gallery">
      <div className="gallery-page" onClick={ignoreSecondClick}>
        <h1>Draw a system of queues or a network, run it, and see where the time goes</h1>
        <div className="gallery-top">
          <Starts />
          <label className="gallery-search">
            <Search />
            <input
              ref={search}
              type="search"
              aria-label="Search models"
              placeholder="Search models"
              value={query}
              onChange={({ target }) => setQuery(target.value)}
            />
          </label>
        </div>
        {shelves.map((shelf) => (
          <Shelf key={shelf.title} {...shelf} />
        ))}
        {shelves.every(({ cards }) => cards.length === 0) && (
          <p className="gallery-nothing">No model matches “{query}”.</p>
        )}
      </div>
    </main>
  );
}
