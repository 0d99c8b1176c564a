// The picture plays without this script, which adds the controls and a cursor on each plot.
const [film, controls, play, slider, clock, speed] =
  ["film", "controls", "play", "frame", "clock", "speed"].map((id) => document.getElementById(id));
const picture = film.querySelector("svg");
const aim = makeView(film);
const times = film.dataset.times.split(" ");
const framesPerSecond = times.length / Number(film.dataset.seconds);

const cursors = [...document.querySelectorAll("svg[data-time]")].map((plot) => {
  const [start, end, left, right, top, bottom] = plot.dataset.time.split(" ").map(Number);
  const line = plot.appendChild(document.createElementNS(plot.namespaceURI, "path"));
  line.style = "stroke: #d53e2a; stroke-width: 4";
  return (time) => {
    const x = left + ((right - left) * (time - start)) / (end - start);
    line.setAttribute("d", `M${x} ${top}V${bottom}`);
  };
});

let position = 0;
let playing;
let before;

function show(frame) {
  picture.setCurrentTime((frame + 0.5) / framesPerSecond);
  aim(frame);
  slider.value = frame;
  clock.value = `t = ${times[frame]} s`;
  cursors.forEach((moveTo) => moveTo(Number(times[frame])));
}

function setPlaying(wanted) {
  playing = wanted;
  play.textContent = playing ? "Pause" : "Play";
}

function tick(now) {
  if (playing) {
    const elapsed = (now - (before ?? now)) / 1000;
    position = (position + elapsed * framesPerSecond * Number(speed.value)) % times.length;
    show(Math.floor(position));
  }
  before = now;
  requestAnimationFrame(tick);
}

play.onclick = () => setPlaying(!playing);
slider.oninput = () => {
  setPlaying(false);
  position = Number(slider.value);
  show(position);
};
picture.pauseAnimations();
controls.hidden = false;
setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
show(0);
requestAnimationFrame(tick);
