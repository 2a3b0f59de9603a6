/* Playback. A film has `times`, between which the controls step, and draws any time on a view. */
"use strict";
/* global data, trace, stage, byId, shape, quantity */
/* exported player */

const CLASS_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/* The last index whose value is at most `value`, or -1. */
function lastUpTo(count, valueAt, value) {
  let [low, high] = [-1, count];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (valueAt(middle) <= value) low = middle;
    else high = middle;
  }
  return low;
}

function indexAt(times, time) {
  return lastUpTo(times.length, (index) => times[index], time);
}

class LoadFilm {
  constructor() {
    this.times = data.times.slice(0, -1);
    this.stepsPerSecond = 4;
    this.note = `Each frame is the mean load over ${quantity(data.times[1] - data.times[0], "s")}.`;
  }

  clock(time) {
    const window = indexAt(this.times, time);
    return `${quantity(data.times[window], "s")} – ${quantity(data.times[window + 1], "s")}`;
  }

  draw(view, time) {
    const window = indexAt(this.times, time);
    for (const part of view.parts) {
      if (part.series.length) part.showLoad(Math.max(...part.series.map((series) => series[window])));
    }
  }

  /* The first and the last instant that a frame stands for. */
  span(time) {
    const window = indexAt(this.times, time);
    return [data.times[window], data.times[window + 1] * (1 - 1e-9)];
  }
}

class ParticleFilm {
  constructor() {
    this.times = trace.times;
    this.stepsPerSecond = 1.5;
    /* Most wires take no time, so a particle is shown on its way just before it arrives. */
    this.travel = (this.times[this.times.length - 1] - this.times[0]) / this.times.length;
    this.note = `The first ${quantity(this.times[this.times.length - 1], "s", 3)} of the run, from its trace. ` +
      "A particle is drawn on a wire just before it arrives.";
    this.scenes = new Map();
  }

  clock(time) {
    return `t = ${quantity(time, "s", 5)}`;
  }

  span(time) {
    return [time, time];
  }

  /* What this view shows of the trace. A particle that takes several wires in one instant takes them in turn. */
  scene(view) {
    if (this.scenes.has(view)) return this.scenes.get(view);
    const partOf = trace.stars.map((path) => view.parts.find((part) => part.holds(path)));
    const journeys = new Map();
    const drops = [];
    for (const [sent, arrival, particle, from, to, jobClass] of trace.hops) {
      if (to < 0 && partOf[from]) drops.push({time: sent, part: partOf[from]});
      if (to < 0 || partOf[from] === partOf[to]) continue;
      const [fromId, toId] = [from, to].map((star) => partOf[star] ? partOf[star].id : null);
      const wire = view.wires.find((candidate) => candidate.from === fromId && candidate.to === toId);
      if (!wire) continue;
      const key = `${particle} ${arrival}`;
      if (!journeys.has(key)) journeys.set(key, {start: Math.min(sent, arrival - this.travel), arrival, jobClass, legs: []});
      const {legs} = journeys.get(key);
      /* Copies that leave one block together go side by side. */
      if (legs.length && legs[legs.length - 1][0].from === wire.from) legs[legs.length - 1].push(wire);
      else legs.push([wire]);
    }
    const levels = view.parts.map((part) => ({part, levels: trace.levels.filter((level) => part.is(level.path))}));
    this.scenes.set(view, {journeys: [...journeys.values()], drops, levels});
    return this.scenes.get(view);
  }

  drawJourney(view, {start, arrival, jobClass, legs}, time) {
    const progress = legs.length * (time - start) / (arrival - start);
    const leg = Math.min(Math.floor(progress), legs.length - 1);
    for (const wire of legs[leg]) {
      const path = byId(wire.id).querySelector("path");
      const share = progress - leg;
      const {x, y} = path.getPointAtLength(share * path.getTotalLength());
      const isSignal = path.hasAttribute("stroke-dasharray");
      const fill = isSignal ? "#7b8794" : CLASS_COLOURS[jobClass % CLASS_COLOURS.length];
      view.overlay.append(shape("circle", {class: "particle", cx: x, cy: y, r: isSignal ? 3.5 : 6, fill}));
    }
  }

  drawLevels(view, {part, levels}, index) {
    const values = (name) => levels.filter((level) => level.name === name).map(({changes}) => {
      const change = lastUpTo(changes.length / 2, (pair) => changes[2 * pair], index);
      return change < 0 ? 0 : changes[2 * change + 1];
    });
    const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
    part.showQueue(sum(values("queue_length")), view.overlay);
    const loads = values("utilization");
    if (!loads.length) return;
    const load = sum(loads) / loads.length;
    part.showLoad(load, new Map([[0, "idle"], [1, "busy"]]).get(load));
  }

  draw(view, time) {
    const {journeys, drops, levels} = this.scene(view);
    for (const entry of levels) this.drawLevels(view, entry, indexAt(this.times, time));
    for (const journey of journeys) {
      if (journey.start <= time && time <= journey.arrival) this.drawJourney(view, journey, time);
    }
    for (const drop of drops) {
      const age = (time - drop.time) / this.travel;
      if (age < 0 || age > 1) continue;
      const box = (drop.part.slots[drop.part.slots.length - 1] || drop.part.outline).getBBox();
      view.overlay.append(shape("text", {class: "drop", x: box.x - 10, y: box.y + box.height + 14 * age}, "✕"));
    }
  }
}

const player = {
  films: new Map(),
  time: null, /* null while the diagram shows the averages */
  frame: null,

  get film() {
    return this.films.get(byId("mode").value);
  },

  start() {
    if (trace && trace.times.length > 1) this.films.set("particles", new ParticleFilm());
    if (data.times.length > 2 && stage.view.parts.some((part) => part.series.length)) this.films.set("loads", new LoadFilm());
    if (!this.films.size) return;
    byId("player").hidden = false;
    byId("mode").value = data.changes.length && this.films.has("loads") ? "loads" : [...this.films.keys()][0];
    byId("mode").hidden = this.films.size < 2;
    byId("mode").addEventListener("change", () => this.rewind());
    byId("averages").addEventListener("click", () => this.rewind());
    byId("play").addEventListener("click", () => this.frame === null ? this.play() : this.pause());
    byId("step").addEventListener("click", () => this.step(1));
    byId("back").addEventListener("click", () => this.step(-1));
    byId("slider").addEventListener("input", () => this.seek(Number(byId("slider").value)));
    byId("slider").addEventListener("keydown", (event) => {
      const direction = {ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1}[event.key];
      if (!direction) return;
      event.preventDefault();
      this.step(direction);
    });
    stage.onChange = () => this.show();
    this.rewind();
  },

  rewind() {
    const {times} = this.film;
    this.pause();
    Object.assign(byId("slider"), {min: times[0], max: times[times.length - 1]});
    this.time = null;
    this.show();
  },

  seek(time) {
    const {times} = this.film;
    this.time = Math.min(Math.max(time, times[0]), times[times.length - 1]);
    this.show();
  },

  step(direction) {
    const {times} = this.film;
    this.pause();
    let index = this.time === null ? -1 : indexAt(times, this.time);
    if (direction > 0 || times[index] === this.time) index += direction;
    this.seek(times[Math.min(Math.max(index, 0), times.length - 1)]);
  },

  play() {
    const {times, stepsPerSecond} = this.film;
    const end = times[times.length - 1];
    const pace = stepsPerSecond * (end - times[0]) / (times.length - 1);
    if (this.time === null || this.time >= end) this.seek(times[0]);
    let before = null;
    const advance = (now) => {
      const seconds = before === null ? 0 : Math.min((now - before) / 1000, 0.25);
      before = now;
      this.seek(this.time + seconds * pace * Number(byId("speed").value));
      if (this.time < end) this.frame = requestAnimationFrame(advance);
      else this.pause();
    };
    this.frame = requestAnimationFrame(advance);
    byId("play").textContent = "Pause";
  },

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    byId("play").textContent = "Play";
  },

  /* Marks what has failed, and tells of the latest changes. */
  showChanges() {
    const [from, to] = this.film.span(this.time);
    for (const part of stage.view.parts) if (part.isDown(from, to)) part.showDown(stage.view.overlay);
    const last = data.changes[lastUpTo(data.changes.length, (index) => data.changes[index].time, to)];
    if (!last) return;
    const texts = data.changes.filter(({time}) => time === last.time).map(({text}) => text);
    const more = texts.length > 4 ? `, and ${texts.length - 4} more` : "";
    byId("player-note").textContent = `At ${quantity(last.time, "s")}: ${texts.slice(0, 4).join(", ")}${more}.`;
  },

  show() {
    const isPlaying = this.time !== null;
    const clock = isPlaying ? this.film.clock(this.time) : "whole run";
    stage.view.restore();
    byId("player-note").textContent = this.film.note;
    if (isPlaying) {
      this.film.draw(stage.view, this.time);
      this.showChanges();
    }
    stage.view.node.classList.toggle("playing", isPlaying && !stage.view.network);
    byId("slider").value = isPlaying ? this.time : this.film.times[0];
    byId("slider").setAttribute("aria-valuetext", clock);
    byId("clock").textContent = clock;
    byId("averages").disabled = !isPlaying;
  },
};
