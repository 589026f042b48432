// The assembly in WebGL, turned by the pointer or the arrow keys.

import { fromBase64 } from "./bytes.js";

/** @typedef {{color: number[], clear: boolean, turns: number[], vertices: string, faces: string}} Part */

const VERTEX = `#version 300 es
layout(location = 0) in vec3 position;
uniform float turn, tilt, middle;
uniform vec3 scale;
out vec3 seen;
vec2 turned(vec2 p, float a) { return mat2(cos(a), sin(a), -sin(a), cos(a)) * p; }
void main() {
  vec3 p = vec3(turned(position.xy, turn), position.z - middle);
  seen = vec3(p.x, turned(p.yz, -tilt));
  gl_Position = vec4(seen * scale, 1);
}`;
const FRAGMENT = `#version 300 es
precision highp float;
in vec3 seen;
uniform vec3 color;
uniform bool clear;
out vec4 result;
void main() {
  vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
  if (clear && (int(gl_FragCoord.x) + 2 * int(gl_FragCoord.y)) % 4 != 0) discard;
  float light = max(dot(normal, vec3(-0.4, 0.5, 0.77)), 0.0);
  result = vec4(color * (0.42 + 0.12 * normal.z + 0.56 * light) + 0.12 * pow(light, 30.0), 1);
}`;
/** @type {Record<string, [number, number, number]>} */
const KEYS = {
  ArrowLeft: [-20, 0, 1],
  ArrowRight: [20, 0, 1],
  ArrowUp: [0, -20, 1],
  ArrowDown: [0, 20, 1],
  "+": [0, 0, 1.2],
  "=": [0, 0, 1.2],
  "-": [0, 0, 1 / 1.2],
};

/** @param {WebGL2RenderingContext} gl */
function compiled(gl) {
  const program = gl.createProgram();
  for (const [kind, source] of new Map([
    [Number(gl.VERTEX_SHADER), VERTEX],
    [gl.FRAGMENT_SHADER, FRAGMENT],
  ])) {
    const shader = gl.createShader(kind);
    if (!shader) continue;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return program;
}

export class Viewer {
  /** @type {{part: Part, vertices: WebGLBuffer, faces: WebGLBuffer, count: number}[]} */
  #bodies = [];
  #view = { turn: 0.4, tilt: 1.0, zoom: 1, middle: 0, radius: 1 };
  #canvas;
  #gl;
  #program;

  /** @param {HTMLCanvasElement} canvas @param {WebGL2RenderingContext} gl */
  constructor(canvas, gl) {
    this.#canvas = canvas;
    this.#gl = gl;
    this.#program = compiled(gl);
    let last = { x: 0, y: 0 };
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      last = event;
    });
    canvas.addEventListener("pointermove", (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) this.#move(event.x - last.x, event.y - last.y, 1);
      last = event;
    });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.#move(0, 0, 1.1 ** -Math.sign(event.deltaY));
    });
    canvas.addEventListener("keydown", (event) => {
      const step = KEYS[event.key];
      if (!step || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.#move(...step);
    });
    new ResizeObserver(() => this.#draw()).observe(canvas);
  }

  /** @param {Part[]} parts */
  show(parts) {
    const gl = this.#gl;
    let [low, high, reach] = [Infinity, -Infinity, 0];
    for (const { vertices, faces } of this.#bodies) for (const buffer of [vertices, faces]) gl.deleteBuffer(buffer);
    this.#bodies = parts.map((part) => {
      const [points, corners] = [new Float32Array(fromBase64(part.vertices).buffer), fromBase64(part.faces)];
      for (let at = 0; at < points.length; at += 3) {
        const [x = 0, y = 0, z = 0] = points.subarray(at, at + 3);
        [low, high, reach] = [Math.min(low, z), Math.max(high, z), Math.max(reach, Math.hypot(x, y))];
      }
      const body = { part, vertices: gl.createBuffer(), faces: gl.createBuffer(), count: corners.length / 4 };
      this.#bind(body);
      gl.bufferData(gl.ARRAY_BUFFER, points, gl.STATIC_DRAW);
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, corners, gl.STATIC_DRAW);
      return body;
    });
    Object.assign(this.#view, { middle: (low + high) / 2, radius: Math.hypot(reach, (high - low) / 2) });
    this.#draw();
  }

  /** @param {{vertices: WebGLBuffer, faces: WebGLBuffer}} body */
  #bind({ vertices, faces }) {
    this.#gl.bindBuffer(this.#gl.ARRAY_BUFFER, vertices);
    this.#gl.bindBuffer(this.#gl.ELEMENT_ARRAY_BUFFER, faces);
  }

  /** @param {number} right @param {number} down @param {number} factor */
  #move(right, down, factor) {
    const view = this.#view;
    view.turn += right / 150;
    view.tilt = Math.min(Math.max(view.tilt - down / 150, 0), Math.PI);
    view.zoom = Math.min(Math.max(view.zoom * factor, 0.5), 12);
    requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    const [gl, canvas, { turn, tilt, zoom, middle, radius }] = [this.#gl, this.#canvas, this.#view];
    const at = (/** @type {string} */ name) => gl.getUniformLocation(this.#program, name);
    [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
    const fit = (zoom * Math.min(canvas.width, canvas.height)) / radius;
    gl.viewport(0, 0, canvas.width, canvas.height);
    gl.enable(gl.DEPTH_TEST);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.useProgram(this.#program);
    gl.uniform3f(at("scale"), fit / canvas.width, fit / canvas.height, -0.9 / radius);
    gl.uniform1f(at("tilt"), tilt);
    gl.uniform1f(at("middle"), middle);
    gl.enableVertexAttribArray(0);
    for (const body of this.#bodies) {
      this.#bind(body);
      gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
      gl.uniform3fv(at("color"), body.part.color);
      gl.uniform1i(at("clear"), Number(body.part.clear));
      for (const degrees of body.part.turns) {
        gl.uniform1f(at("turn"), turn + (degrees * Math.PI) / 180);
        gl.drawElements(gl.TRIANGLES, body.count, gl.UNSIGNED_INT, 0);
      }
    }
  }
}
