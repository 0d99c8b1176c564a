// Zooms and pans the picture, and follows a body. Places are in pixels of the whole view, from its
// centre. The close-ups are the same run at greater scales, and the nearest in scale is shown.
function makeView(film) {
  const picture = film.querySelector("svg");
  const follow = document.getElementById("follow");
  const { width, height } = picture.viewBox.baseVal;
  const [centreX, centreY, pixelsInAMetre] = film.dataset.view.split(" ").map(Number);
  const [lines, labels] = picture.querySelector(".grid").children;
  const whole = { zoom: 1, action: picture.querySelector(".action") };
  const closeUps = [...film.querySelectorAll("template")].map((template) => ({
    zoom: Number(template.dataset.zoom),
    action: document.adoptNode(template.content.querySelector(".action")),
  }));
  const closest = closeUps[0] ?? whole;
  const bodiesOf = (level) => level.action.querySelectorAll("[data-body]");
  for (const body of bodiesOf(closest)) {
    follow.add(new Option(`Follow ${body.dataset.name}`, body.dataset.body));
  }
  let [shown, zoom, x, y, frame, track] = [whole, 1, 0, 0, 0, null];

  function drawGrid() {
    const scale = zoom * pixelsInAMetre;
    const power = 10 ** Math.floor(Math.log10(70 / scale));
    const step = [1, 2, 5, 10].map((digit) => digit * power).find((it) => it * scale >= 70);
    let [path, texts] = ["", ""];
    const rule = (middle, room, draw) => {
      const first = Math.ceil((middle - (room / 2 - 28) / scale) / step);
      for (let n = 0; n < 20; n++) {
        const value = (first + n) * step;
        const offset = (value - middle) * scale;
        if (offset <= room / 2 - 28) draw(offset, `${Number(value.toPrecision(12))} m`);
      }
    };
    rule(centreX + x / pixelsInAMetre, width, (offset, text) => {
      path += `M${width / 2 + offset} 0V${height - 20}`;
      texts += `<text x="${width / 2 + offset}" y="${height - 7}" text-anchor="middle">${text}</text>`;
    });
    rule(centreY - y / pixelsInAMetre, height, (offset, text) => {
      path += `M0 ${height / 2 - offset}H${width}`;
      texts += `<text x="6" y="${height / 2 - offset - 4}">${text}</text>`;
    });
    lines.setAttribute("d", path);
    labels.innerHTML = texts;
  }

  function draw() {
    const misfit = (level) => Math.abs(Math.log(level.zoom / zoom));
    const level = closeUps.reduce((best, it) => (misfit(it) < misfit(best) ? it : best), whole);
    if (level !== shown) {
      shown.action.replaceWith(level.action);
      shown = level;
      picture.setCurrentTime(picture.getCurrentTime());
    }
    if (track) [x, y] = track[Math.min(frame, track.length - 1)];
    const scale = zoom / level.zoom;
    const shift = [(width / 2) * (1 - scale) - x * zoom, (height / 2) * (1 - scale) - y * zoom];
    level.action.setAttribute("transform", `translate(${shift}) scale(${scale})`);
    level.action.setAttribute("font-size", 13 / Math.max(scale, 1));
    drawGrid();
  }

  function startFollowing(index) {
    follow.value = index;
    const body = [...bodiesOf(closest)].find((it) => it.dataset.body === index);
    const motion = body?.querySelector(":scope > animateTransform")?.getAttribute("values");
    const places = motion ?? body?.getAttribute("transform").slice("translate(".length, -1);
    track = places?.split(";").map((place) => {
      const [across, down] = place.split(",").map(Number);
      return [(across - width / 2) / closest.zoom, (down - height / 2) / closest.zoom];
    });
    if (track && zoom === 1) zoom = closest.zoom;
    draw();
  }

  // The point that is `across` and `down` from the middle stays where it is.
  function zoomBy(factor, [across, down] = [0, 0]) {
    const before = zoom;
    zoom = Math.min(Math.max(zoom * factor, 1), 16 * closest.zoom);
    x += across / before - across / zoom;
    y += down / before - down / zoom;
    draw();
  }

  function pointer(event) {
    const box = picture.getBoundingClientRect();
    const scale = width / box.width;
    return [(event.clientX - box.x) * scale - width / 2, (event.clientY - box.y) * scale - height / 2];
  }

  picture.onwheel = (event) => {
    // With nothing more to show, the wheel scrolls the page.
    if (zoom === 1 && event.deltaY > 0) return;
    event.preventDefault();
    zoomBy(Math.exp((-event.deltaY * (event.deltaMode ? 30 : 1)) / 300), pointer(event));
  };
  picture.onpointerdown = (down) => {
    if (down.button !== 0) return;
    let [last, isDragged] = [pointer(down), false];
    const body = down.target.closest("[data-body]");
    picture.setPointerCapture(down.pointerId);
    picture.onpointermove = (move) => {
      const now = pointer(move);
      isDragged ||= Math.hypot(now[0] - last[0], now[1] - last[1]) > 3;
      if (!isDragged) return;
      [x, y, last] = [x - (now[0] - last[0]) / zoom, y - (now[1] - last[1]) / zoom, now];
      startFollowing("");
    };
    picture.onpointerup = picture.onpointercancel = (up) => {
      picture.onpointermove = picture.onpointerup = picture.onpointercancel = null;
      if (body && !isDragged && up.type === "pointerup") startFollowing(body.dataset.body);
    };
  };
  follow.onchange = () => startFollowing(follow.value);
  document.getElementById("zoom-in").onclick = () => zoomBy(2);
  document.getElementById("zoom-out").onclick = () => zoomBy(0.5);
  document.getElementById("fit").onclick = () => {
    [zoom, x, y] = [1, 0, 0];
    startFollowing("");
  };
  return (newFrame) => {
    frame = newFrame;
    if (track) draw();
  };
}

