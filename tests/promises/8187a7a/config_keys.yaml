# Each block of the config of 8187a7a, with its keys and their defaults.
Top level: {title: Phase-equilibrium study, workbook: '', components: '', systems: required}
Kind solid: {title: '', data: '', solute: '', smiles: '', solvent: CO2, groups: '', Tb_K: '', melting_point_K: '',
  fusion_enthalpy_kJ_per_mol: '', solid_volume_cm3_per_mol: '', source: the study's config, sublimation: '', fit_sublimation: 'false',
  cosolvent_kij: '', objective: aard, weighted: 'false', predict: '', published: ''}
Kind binary: {title: '', components: '', data: required, constants: data, models: '["pr-vdw", "pr-vdw2", "pr-conformal"]',
  fit_to: '["bubble", "dew", "three-phase"]', diagrams_K: ''}
Kind ternary: {title: '', components: required, data: '', parameters: '{"regressed": {"table": "regressed", "pairs":
    []}}', three_body: '', diagrams: ''}
Kind pxy: {title: '', diagrams: required}
Kind survey: {title: '', workbook: '', sheets: '', constants: data, systems: ''}
Component constants: {Tc_K: required, Pc_bar: required, omega: required, source: the study's config}
Data source: {file: required, citation: '', sheet: '', columns: '', ignore: '', units: '', decimal: '', encoding: '',
  cosolvent: '', isotherm_tolerance_K: '0.3', T_K: '', T_range_K: '', reference: ''}
Sublimation: {A: '', B_K: '', C_K: '0.0', log: '', unit: required, points: '', source: the study's config}
Prediction: {T_K: '', P_bar: '', model: pr-vdw, variant: ''}
Published: {citation: required, property_sets: '', kij: '', paper: '', figures: ''}
Parameter set: {table: required, pairs: ''}
Pair: {components: required, table: '', system: '', vdw: '', vdw2: '', conformal: ''}
Vdw numbers: {kij: required}
Vdw2 numbers: {kij: required, lij: required}
Conformal numbers: {kij: required, lij: '0.0', mij: '0.0'}
Three body: {epsilon: '0.2', nu_au: '', dispersion: ''}
Dispersion constants: {polarizability_au: required, c6_au: '', ionisation_eV: ''}
Diagram: {T_K: required, P_bar: ''}
Pair diagram: {components: required, T_K: required, table: regressed, P_max_bar: '300.0'}
