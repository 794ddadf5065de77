import package::math::dual::{Dual, Dual3};

// A force that has a potential U(x, t). Its acceleration, grad U, is radial * x + directed.
struct Pull {
  potential: Dual,
  rate: Dual,  // dU/dt at a fixed place
  radial: Dual,
  directed: Dual3,
}

fn addPull(a: Pull, b: Pull) -> Pull {
  return Pull(a.potential + b.potential, a.rate + b.rate, a.radial + b.radial, a.directed + b.directed);
}
