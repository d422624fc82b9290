// The output of constrained-moment runs of two atoms, in VASP's layout.

export const momentTable = (z) => `
 E_p =  0.20000E-05  lambda =  0.100E+02
<lVp>=  0.20000E-05
 DBL =  0.00000E+00
 ion        MW_int                 M_int
  1  0.000  0.000  ${z.toFixed(3)}    0.000  0.000  2.000
  2  1.000-10.123  0.000    2.000  0.000  0.000
`;

/** The first atom is not constrained. */
export const fieldTable = (z) => `
 E_p =  0.30000E-05  lambda =  0.100E+02
 ion             lambda*MW_perp
  2   0.00000E+00   0.00000E+00   ${z.toFixed(5)}E+00
`;

/** Step n has the energies of that of `vasprun.ts`, the moment n/2 and the field n/4. */
export const ionicStep = (n) =>
  `${momentTable(9)}DAV:   1    -0.1E+02   -0.1E+02   -0.1E+02  100   0.1E+00\n${momentTable(n / 2)}` +
  `   ${n} F= -.2${n}000000E+02 E0= -.2${n - 1}900000E+02  d E =0.218952E-02  mag=  0.0 0.0 1.0\n${fieldTable(n / 4)}`;

export const OSZICAR = ionicStep(1) + ionicStep(2);

/** SAXIS is along x. */
export const outcar = (tables = ["", ""]) => ` vasp.6.4.2 20Jul23 (build Jan 01 2024) complex
 transformation matrix from SAXIS to cartesian coordinates
 ---------------------------------------------------------
     0.0000000 m_x     0.0000000 m_y     1.0000000 m_z
     0.0000000 m_x     1.0000000 m_y     0.0000000 m_z
    -1.0000000 m_x     0.0000000 m_y     0.0000000 m_z

 transformation matrix from cartesian coordinates to SAXIS
 ---------------------------------------------------------
     0.0000000 m_x     0.0000000 m_y    -1.0000000 m_z
     0.0000000 m_x     1.0000000 m_y     0.0000000 m_z
     1.0000000 m_x     0.0000000 m_y     0.0000000 m_z
${tables[0]}
  free energy    TOTEN  =        -5.00000000 eV
  energy without entropy =       -5.20000000  energy(sigma->0) =       -5.10000000

  FREE ENERGIE OF THE ION-ELECTRON SYSTEM (eV)
  ---------------------------------------------------
  free  energy   TOTEN  =       -22.00000123 eV

  energy  without entropy=      -21.80000000  energy(sigma->0) =      -21.90000123
${tables[1]}`;
