// A field too large to write out term by term: its coefficients come from a table.
import package::math::dual::{Dual3, dot3};
import package::forces::harmonics::{Harmonics, Series, addDegree, addOrder, closeSeries, openColumn};

@group(0) @binding(3) var<uniform> coefficients: array<vec4f, 256>;

fn sumField(y: Dual3, degree: i32, lastColumn: i32) -> Harmonics {
  let size2 = dot3(y, y);
  var series = Series();
  var term = 0;
  for (var m = lastColumn; m >= 0; m--) {
    var column = openColumn();
    for (var n = m; n <= degree; n++) {
      addDegree(&column, y, size2, f32(n), f32(m), coefficients[term]);
      term++;
    }
    addOrder(&series, y, f32(m), column);
  }
  return closeSeries(series, y);
}
