import package::math::dual::{Dual, Dual3};

// A force that has a potential U(x, t). Its acceleration, grad U, is radial * x + directed.
struct Perturbation {
  potential: Dual,
  rate: Dual,  // dU/dt at a fixed place
  radial: Dual,
  directed: Dual3,
}

fn addPerturbations(a: Perturbation, b: Perturbation) -> Perturbation {
  return Perturbation(a.potential + b.potential, a.rate + b.rate, a.radial + b.radial, a.directed + b.directed);
}
