// The last heads that MODFLOW 6.7 gives in the first model's cells 3, 5 and 14.
export const HEADS = {
  "tilted axes and a logarithmic mean": [22.320559517, 22.661483743, 21.671093917],
  "staggered faces with barriers": [21.755142025, 22.425826813, 22.146243516],
  "Newton with initial thicknesses": [17.008601263, 19.204250818, 15.824488197],
  "a perched and dewatered layer": [17.892468568, 20.239565, 16.296015911],
  "ghost nodes": [21.973571032, 22.65163739, 21.931668407],
  "changing properties": [21.708983714, 20.943975866, 21.885132229],
  "XT3D with tilted axes": [21.894762589, 22.373803409, 21.928243103],
  "XT3D under Newton": [21.737531996, 22.445839601, 22.238587172],
  "an exchange with ghost nodes": [23.091436039, 22.847787413, 21.604313625],
  "an exchange with XT3D": [22.76887209, 22.698156569, 22.306898577],
};
