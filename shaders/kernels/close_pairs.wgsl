// Finds the objects at nearly one's own radius, and the rate of colliding with each: docs/environment.md, eq. 1 and 2.

import package::math::trig::PI;
import config::{LEAST_CELL, NEIGHBOURS, PARTNERS, WORKGROUP_SIZE};

// An object at a random place on its orbit, in km and s. The list is in order of rising radius.
struct Particle {
  normal: vec3f,
  radius: f32,
  radialSpeed: f32,
  transverseSpeed: f32,
  diameter: f32,
  padding: f32,
  partners: vec4f,  // places in the list
  rates: vec4f,
  speeds: vec4f,
}

struct Search {
  count: f32,
  cell: f32,    // the greatest difference of radii in a pair
  offset: f32,  // random, from 0 to 1
  padding: f32,
}

@group(0) @binding(0) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(1) var<uniform> search: Search;

// Opik's formula has no bound for orbits in one plane. No two stay closer to that than this.
const LEAST_SINE = 1e-3;

fn riseTo(other: i32, own: i32) -> f32 {
  let last = i32(search.count) - 1;
  return select(1e30, particles[min(other, last)].radius - particles[own].radius, other <= last);
}

// How many of the following objects are less than `width` higher, by doubling and bisection.
fn countWithin(own: i32, width: f32) -> i32 {
  var inside = 0;
  var outside = NEIGHBOURS;
  while (riseTo(own + outside, own) < width) {
    inside = outside;
    outside *= 2;
  }
  while (outside - inside > 1) {
    let middle = (inside + outside) / 2;
    let isInside = riseTo(own + middle, own) < width;
    inside = select(inside, middle, isInside);
    outside = select(middle, outside, isInside);
  }
  return inside;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < u32(search.count)) {
    let own = i32(id.x);
    // A cell is thinner where it is crowded, so that it stays thin beside any shell.
    let width = min(max(riseTo(own + NEIGHBOURS, own), LEAST_CELL), search.cell);
    let count = countWithin(own, width);
    let share = f32(count) / f32(PARTNERS);
    let radius = particles[own].radius;
    let normal = particles[own].normal;
    let radial = particles[own].radialSpeed;
    let transverse = particles[own].transverseSpeed;
    let diameter = particles[own].diameter;
    var partners = vec4f();
    var rates = vec4f();
    var speeds = vec4f();
    for (var k = 0; k < PARTNERS; k++) {
      let other = own + min(count, 1 + i32((f32(k) + search.offset) * share));
      let otherNormal = particles[other].normal;
      let otherTransverse = particles[other].transverseSpeed;
      let gap = normal - otherNormal;
      let inPlane = vec2f(radial - particles[other].radialSpeed, transverse - otherTransverse);
      let speed = sqrt(dot(inPlane, inPlane) + transverse * otherTransverse * dot(gap, gap));
      let reach = 0.5 * (diameter + particles[other].diameter) / radius;
      let sine = max(length(cross(normal, otherNormal)), LEAST_SINE);
      partners = vec4f(partners.yzw, f32(other));
      rates = vec4f(rates.yzw, share * reach * reach * speed / (4.0 * PI * width * sine));
      speeds = vec4f(speeds.yzw, speed);
    }
    particles[own].partners = partners;
    particles[own].rates = rates;
    particles[own].speeds = speeds;
  }
}
