import type { Pen, Pixels } from '../../engine/plotting/pen.ts';

const scratch = new OffscreenCanvas(1, 1);

export function canvasPen(context: CanvasRenderingContext2D, colourOf: Pen['colourOf']): Pen {
  function picture({ pixels, width }: Pixels): void {
    const image = new ImageData(pixels, width);
    if (scratch.width !== width || scratch.height !== image.height)
      Object.assign(scratch, { width, height: image.height });
    scratch.getContext('2d')?.putImageData(image, 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(scratch, 0, 0, 1, 1);
  }
  return Object.assign(context, { colourOf, picture });
}
