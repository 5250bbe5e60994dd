/** A frame of the moving string, air column or surface. NaN marks cells outside it. */
export interface Picture {
  columns: number;
  values: Float32Array;
}

const picture: Picture = { columns: 0, values: new Float32Array(0) };

/** The one picture that every part draws in, so that the audio thread makes no garbage of them. */
export function blankPicture(columns: number, rows = 1): Picture {
  if (picture.values.length !== columns * rows) picture.values = new Float32Array(columns * rows);
  picture.columns = columns;
  return picture;
}
