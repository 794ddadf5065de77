/** A number that is named in files and figures. The unit is as NetCDF writes it. */
export interface Quantity {
  title: string;
  unit: string;
  symbol?: string;
}

export const quantity = (title: string, unit = '1', symbol?: string): Quantity => ({ title, unit, symbol });

export const ELEMENT_QUANTITIES = {
  a_km: quantity('semi-major axis', 'km', 'a'),
  e: quantity('eccentricity', '1', 'e'),
  i_deg: quantity('inclination', 'degree', 'i'),
  raan_deg: quantity('ascending node', 'degree', 'Ω'),
  argp_deg: quantity('argument of perigee', 'degree', 'ω'),
  mean_anomaly_deg: quantity('mean anomaly', 'degree', 'M'),
};

/** Those of axes and histories that are no column of a result. */
export const OTHER_QUANTITIES = {
  ...ELEMENT_QUANTITIES,
  true_anomaly_deg: quantity('true anomaly', 'degree', 'f'),
  resonant_angle_deg: quantity('resonant angle', 'degree', 'σ'),
  e_cos_argp: quantity('e cos ω'),
  e_sin_argp: quantity('e sin ω'),
  i_cos_raan_deg: quantity('i cos Ω', 'degree'),
  i_sin_raan_deg: quantity('i sin Ω', 'degree'),
  x_synodic_km: quantity('position towards the Moon', 'km'),
  y_synodic_km: quantity("position along the Moon's motion", 'km'),
  z_synodic_km: quantity("position along the pole of the Moon's orbit", 'km'),
  height_km: quantity('height', 'km'),
  perigee_height_km: quantity('perigee height', 'km'),
  apogee_height_km: quantity('apogee height', 'km'),
  local_time_h: quantity('local time of the ascending node', 'h'),
  area_m2: quantity('area', 'm2'),
  cd: quantity('drag coefficient'),
  log_deviation: quantity("logarithm of the deviation's length"),
  years: quantity('time', 'year'),
  epoch: quantity('epoch', 'days since 2000-01-01 12:00:00'),
};
