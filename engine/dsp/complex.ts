/** For formulas in the frequency domain. Sample loops use plain numbers. */
export class Complex {
  constructor(
    readonly re: number,
    readonly im = 0,
  ) {}

  static polar(magnitude: number, angle: number): Complex {
    return new Complex(magnitude * Math.cos(angle), magnitude * Math.sin(angle));
  }

  get magnitude(): number {
    return Math.hypot(this.re, this.im);
  }

  get power(): number {
    return this.re * this.re + this.im * this.im;
  }

  get angle(): number {
    return Math.atan2(this.im, this.re);
  }

  plus(other: Complex): Complex {
    return new Complex(this.re + other.re, this.im + other.im);
  }

  minus(other: Complex): Complex {
    return new Complex(this.re - other.re, this.im - other.im);
  }

  times(other: Complex): Complex {
    return new Complex(this.re * other.re - this.im * other.im, this.re * other.im + this.im * other.re);
  }

  over(other: Complex): Complex {
    const norm = other.re * other.re + other.im * other.im;
    return new Complex(
      (this.re * other.re + this.im * other.im) / norm,
      (this.im * other.re - this.re * other.im) / norm,
    );
  }

  scaled(factor: number): Complex {
    return new Complex(this.re * factor, this.im * factor);
  }

  conjugate(): Complex {
    return new Complex(this.re, -this.im);
  }

  exp(): Complex {
    return Complex.polar(Math.exp(this.re), this.im);
  }

  sqrt(): Complex {
    return Complex.polar(Math.sqrt(this.magnitude), this.angle / 2);
  }
}

export const ZERO = new Complex(0);
export const ONE = new Complex(1);

/** r̂ = (Z − 1)/(Z + 1), for Z in units of the wave impedance: McIntyre et al. (1983), eq 15. */
export function reflectanceOf(impedance: Complex): Complex {
  return impedance.minus(ONE).over(impedance.plus(ONE));
}

export function impedanceOf(reflectance: Complex): Complex {
  return ONE.plus(reflectance).over(ONE.minus(reflectance));
}
