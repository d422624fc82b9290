// The special points of the rhombohedral, monoclinic and triclinic lattices.

import type { CellShape, Points } from "./zones.ts";

export function acuteRhombohedral({ alpha }: CellShape): Points {
  const eta = (1 + 4 * Math.cos(alpha)) / (2 + 4 * Math.cos(alpha));
  const nu = 3 / 4 - eta / 2;
  return {
    F: [1 / 2, 1 / 2, 0],
    L: [1 / 2, 0, 0],
    L1: [0, 0, -1 / 2],
    Z: [1 / 2, 1 / 2, 1 / 2],
    B: [eta, 1 / 2, 1 - eta],
    B1: [1 / 2, 1 - eta, eta - 1],
    P: [eta, nu, nu],
    P1: [1 - nu, 1 - nu, 1 - eta],
    P2: [nu, nu, eta - 1],
    Q: [1 - nu, nu, 0],
    X: [nu, 0, -nu],
  };
}

export function obtuseRhombohedral({ alpha }: CellShape): Points {
  const eta = 1 / (2 * Math.tan(alpha / 2) ** 2);
  const nu = 3 / 4 - eta / 2;
  return {
    F: [1 / 2, -1 / 2, 0],
    L: [1 / 2, 0, 0],
    Z: [1 / 2, -1 / 2, 1 / 2],
    P: [1 - nu, -nu, 1 - nu],
    P1: [nu, nu - 1, nu - 1],
    Q: [eta, eta, eta],
    Q1: [1 - eta, -eta, -eta],
  };
}

export function monoclinic({ b, c, alpha }: CellShape): Points {
  const [sin, cos] = [Math.sin(alpha), Math.cos(alpha)];
  const eta = (1 - (b * cos) / c) / (2 * sin ** 2);
  const nu = 1 / 2 - (eta * c * cos) / b;
  return {
    X: [0, 1 / 2, 0],
    Y: [0, 0, 1 / 2],
    Y1: [0, 0, -1 / 2],
    C: [0, 1 / 2, 1 / 2],
    H: [0, eta, 1 - nu],
    H1: [0, 1 - eta, nu],
    H2: [0, eta, -nu],
    Z: [1 / 2, 0, 0],
    A: [1 / 2, 1 / 2, 0],
    D: [1 / 2, 0, 1 / 2],
    D1: [1 / 2, 0, -1 / 2],
    E: [1 / 2, 1 / 2, 1 / 2],
    M: [1 / 2, eta, 1 - nu],
    M1: [1 / 2, 1 - eta, nu],
    M2: [1 / 2, eta, -nu],
  };
}

export function centredMonoclinic1({ a, b, c, alpha }: CellShape): Points {
  const [sin, cos] = [Math.sin(alpha), Math.cos(alpha)];
  const zeta = (2 - (b * cos) / c) / (4 * sin ** 2);
  const eta = 1 / 2 + (2 * zeta * c * cos) / b;
  const psi = 3 / 4 - (a / (2 * b * sin)) ** 2;
  const phi = psi + ((3 / 4 - psi) * b * cos) / c;
  return {
    N: [1 / 2, 0, 0],
    N1: [0, -1 / 2, 0],
    M: [1 / 2, 0, 1 / 2],
    Z: [0, 0, 1 / 2],
    L: [1 / 2, 1 / 2, 1 / 2],
    Y: [1 / 2, 1 / 2, 0],
    Y1: [-1 / 2, -1 / 2, 0],
    F: [1 - zeta, 1 - zeta, 1 - eta],
    F1: [zeta, zeta, eta],
    F2: [-zeta, -zeta, 1 - eta],
    F3: [1 - zeta, -zeta, 1 - eta],
    I: [phi, 1 - phi, 1 / 2],
    I1: [1 - phi, phi - 1, 1 / 2],
    X: [1 - psi, psi - 1, 0],
    X1: [psi, 1 - psi, 0],
    X2: [psi - 1, -psi, 0],
  };
}

/** The points that variants 3 to 5 share, and their parameters. */
function wideCentredMonoclinic({ a, b, c, alpha }: CellShape) {
  const [sin, cos] = [Math.sin(alpha), Math.cos(alpha)];
  const zeta = ((b / a) ** 2 + (1 - (b * cos) / c) / sin ** 2) / 4;
  const eta = 1 / 2 + (2 * zeta * c * cos) / b;
  const shared: Points = {
    N: [1 / 2, 0, 0],
    N1: [0, -1 / 2, 0],
    M: [1 / 2, 0, 1 / 2],
    Z: [0, 0, 1 / 2],
    X: [1 / 2, -1 / 2, 0],
    H: [zeta, zeta, eta],
    H1: [1 - zeta, -zeta, 1 - eta],
    H2: [-zeta, -zeta, 1 - eta],
  };
  return { sin, cos, zeta, eta, shared };
}

function pointsY(mu: number, delta: number): Points {
  return {
    Y: [mu, mu, delta],
    Y1: [1 - mu, -mu, -delta],
    Y2: [-mu, -mu, -delta],
    Y3: [mu, mu - 1, delta],
  };
}

export function centredMonoclinic3(shape: CellShape): Points {
  const { a, b, c } = shape;
  const { cos, zeta, eta, shared } = wideCentredMonoclinic(shape);
  const mu = (1 + (b / a) ** 2) / 4;
  const delta = (b * c * cos) / (2 * a ** 2);
  const phi = 1 + zeta - 2 * mu;
  const psi = eta - 2 * delta;
  return {
    ...shared,
    ...pointsY(mu, delta),
    I: [1 / 2, -1 / 2, 1 / 2],
    F: [1 - phi, 1 - phi, 1 - psi],
    F1: [phi, phi - 1, psi],
    F2: [1 - phi, -phi, 1 - psi],
  };
}

export function centredMonoclinic5(shape: CellShape): Points {
  const { a, b, c } = shape;
  const { sin, cos, zeta, eta, shared } = wideCentredMonoclinic(shape);
  const mu = eta / 2 + (b / a) ** 2 / 4 - (b * c * cos) / (2 * a ** 2);
  const nu = 2 * mu - zeta;
  const omega = ((4 * nu - 1 - ((b * sin) / a) ** 2) * c) / (2 * b * cos);
  const delta = (zeta * c * cos) / b + omega / 2 - 1 / 4;
  const rho = 1 - zeta * (a / b) ** 2;
  return {
    ...shared,
    ...pointsY(mu, delta),
    L: [1 / 2, 1 / 2, 1 / 2],
    F: [nu, nu, omega],
    F1: [1 - nu, 1 - nu, 1 - omega],
    F2: [nu, nu - 1, omega],
    I: [rho, 1 - rho, 1 / 2],
    I1: [1 - rho, rho - 1, 1 / 2],
  };
}

export function obtuseTriclinic(): Points {
  return {
    X: [1 / 2, 0, 0],
    Y: [0, 1 / 2, 0],
    Z: [0, 0, 1 / 2],
    L: [1 / 2, 1 / 2, 0],
    M: [0, 1 / 2, 1 / 2],
    N: [1 / 2, 0, 1 / 2],
    R: [1 / 2, 1 / 2, 1 / 2],
  };
}

export function acuteTriclinic(): Points {
  return {
    X: [0, -1 / 2, 0],
    Y: [1 / 2, 0, 0],
    Z: [-1 / 2, 0, 1 / 2],
    L: [1 / 2, -1 / 2, 0],
    M: [0, 0, 1 / 2],
    N: [-1 / 2, -1 / 2, 1 / 2],
    R: [0, -1 / 2, 1 / 2],
  };
}
