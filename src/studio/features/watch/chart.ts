/** Draws the recording with uPlot. */
import 'uplot/dist/uPlot.min.css';
import uPlot from 'uplot';
import { tokenOf } from './Swatch';
import { show, usePlot, viewOf } from './store';
import { type Line, thin } from './thin';

/** More would leave no room for the lines. */
const MOST_AXES = 4;
const AXIS_FONT = '11px Inter, system-ui, sans-serif';
const TAG = { width: 18, height: 12 };
/** With fewer pixels than this for each point, only those that no line reaches are marked. */
const POINT_ROOM = 10;

/** uPlot's own end at 1e32, short of the largest float. */
const STEPS = Array.from({ length: 320 }, (_, at) => [1, 2, 5].map((digit) => Number(`${digit}e${at - 16}`))).flat();

/** As many decimals as tell the ticks apart. */
function tickTexts(ticks: number[], step: number): string[] {
  const decimals = [0, 1, 2, 3, 4, 5, 6].find((count) => Math.abs(step - Number(step.toFixed(count))) < step / 100);
  const largest = Math.max(...ticks.map(Math.abs));
  if (decimals !== undefined && largest < 1e12) return ticks.map((tick) => tick.toFixed(decimals));
  const digits = Math.min(15, Math.max(1, Math.ceil(Math.log10(largest / step))));
  return ticks.map((tick) => tick.toExponential(digits));
}

export class Chart {
  readonly plot: uPlot;
  private lines: Line[] = [];
  private readonly style: CSSStyleDeclaration;

  constructor(
    element: HTMLElement,
    private readonly names: string[],
    private readonly hasOwnScales: boolean,
    onCursor: (left: number) => void,
  ) {
    this.style = getComputedStyle(element);
    const scales = [...new Set(names.map((_, index) => this.scaleOf(index)))];
    const options: uPlot.Options = {
      width: element.clientWidth,
      height: element.clientHeight,
      padding: [10, TAG.width + 6, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 4 }, bind: { dblclick: () => null } },
      scales: {
        x: { time: false, auto: false },
        ...Object.fromEntries(
          scales.map((scale) => [
            scale,
            { range: (_, least, most) => this.range(scale, least, most) } satisfies uPlot.Scale,
          ]),
        ),
      },
      axes: [
        {
          ...this.axis('--text-muted'),
          size: 24,
          space: 80,
          values: (_, ticks, __, ___, step) => tickTexts(ticks, step).map((text) => `${text} s`),
        },
        ...scales.slice(0, MOST_AXES).map((scale, index) => this.valueAxis(scale, index)),
      ],
      series: [{}, ...names.map((_, index) => this.series(index))],
      hooks: {
        setCursor: [({ cursor }) => onCursor(cursor.left ?? -1)],
        setSelect: [() => this.zoomToSelection()],
        drawAxes: [() => this.drawGaps()],
        draw: [() => this.drawTrigger(), () => this.drawTags()],
      },
    };
    this.plot = new uPlot(options, [[], ...names.map(() => [])], element);
  }

  /** In microseconds, at some pixels from the left of the lines. */
  timeAt(left: number): number {
    return 1e6 * this.plot.posToVal(left, 'x');
  }

  draw(): void {
    const { shown, from, to } = viewOf(usePlot.getState());
    const columns = Math.max(1, this.plot.bbox.width / uPlot.pxRatio);
    this.lines = this.names.map((name) => {
      const series = shown.series.get(name);
      return series ? thin(series, from, to, columns) : { times: [], values: [], gaps: [] };
    });
    const tables = this.lines.map(({ times, values }): uPlot.AlignedData => [times.map((time) => time / 1e6), values]);
    this.plot.batch(() => {
      this.plot.setData(uPlot.join(tables), false);
      this.plot.setScale('x', { min: from / 1e6, max: to / 1e6 });
    });
  }

  private colour(token: string): string {
    return this.style.getPropertyValue(token);
  }

  private scaleOf(index: number): string {
    return this.hasOwnScales ? `y${index}` : 'y';
  }

  /** The trigger's level stays in view. */
  private range(scale: string, least: number | null, most: number | null): uPlot.Range.MinMax {
    const { trigger } = usePlot.getState();
    const level = trigger && this.scaleOf(this.names.indexOf(trigger.name)) === scale ? trigger.level : null;
    const all = [least, most, level].filter((each): each is number => Number.isFinite(each));
    if (all.length === 0) return [0, 1];
    const [low, high] = [Math.min(...all), Math.max(...all)];
    const margin = Math.max(0.06 * (high - low), 1e-12 * Math.abs(high));
    return high > low
      ? [low - margin, high + margin]
      : [low - (Math.abs(low) / 10 || 1), high + (Math.abs(high) / 10 || 1)];
  }

  private axis(token: string): uPlot.Axis {
    const grid = { stroke: this.colour('--border'), width: 1 };
    return { stroke: this.colour(token), font: AXIS_FONT, grid, ticks: { show: false }, gap: 5 };
  }

  private valueAxis(scale: string, index: number): uPlot.Axis {
    // Text has no line.
    const isBlank = (): boolean => index > 0 && !this.lines[index]?.values.some((value) => value !== null);
    return {
      ...this.axis(this.hasOwnScales ? tokenOf(index) : '--text-muted'),
      ...(index > 0 && { grid: { show: false } }),
      scale,
      space: 24,
      incrs: STEPS,
      values: (_, ticks, __, ___, step) => (isBlank() ? [] : tickTexts(ticks, step)),
      size: (_, texts) => (isBlank() ? 0 : 14 + 7 * Math.max(3, ...(texts ?? []).map(({ length }) => length))),
    };
  }

  private series(index: number): uPlot.Series {
    const stroke = this.colour(tokenOf(index));
    const filter = ({ data, bbox }: uPlot): number[] => {
      const values = data[index + 1];
      const own = [...values.keys()].filter((at) => values[at] !== undefined);
      const isSparse = own.length * POINT_ROOM * uPlot.pxRatio < bbox.width;
      const isDrawn = (at?: number): boolean => at !== undefined && values[at] !== null;
      return own.filter(
        (at, place) => isDrawn(at) && (isSparse || !(isDrawn(own[place - 1]) || isDrawn(own[place + 1]))),
      );
    };
    const points = { show: true, size: 4, width: 0, fill: stroke, filter };
    return { scale: this.scaleOf(index), stroke, width: 1.5, pxAlign: 0, points };
  }

  private zoomToSelection(): void {
    const { left, width } = this.plot.select;
    this.plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width > 0) show(this.timeAt(left), this.timeAt(left + width));
  }

  private xOf(time: number): number {
    const { left, width } = this.plot.bbox;
    return Math.min(left + width, Math.max(left, this.plot.valToPos(time / 1e6, 'x', true)));
  }

  /** A band for each, since one lost sample is narrower than a pixel. */
  private drawGaps(): void {
    const { ctx, bbox } = this.plot;
    const gaps = new Map(this.lines.flatMap((line) => line.gaps));
    ctx.save();
    for (const [token, height] of [
      ['--warning-soft', bbox.height],
      ['--warning', 3 * uPlot.pxRatio],
    ] as const) {
      ctx.fillStyle = this.colour(token);
      for (const [from, to] of gaps)
        ctx.fillRect(this.xOf(from), bbox.top, Math.max(2, this.xOf(to) - this.xOf(from)), height);
    }
    ctx.restore();
  }

  private drawTrigger(): void {
    const state = usePlot.getState();
    const { trigger, triggeredAt } = state;
    if (!trigger || !this.names.includes(trigger.name) || Number.isNaN(trigger.level)) return;
    const { ctx, bbox } = this.plot;
    const { from, to } = viewOf(state);
    const y = this.plot.valToPos(trigger.level, this.scaleOf(this.names.indexOf(trigger.name)), true);
    const path = new Path2D(`M${bbox.left} ${y}h${bbox.width}`);
    if (triggeredAt !== undefined && triggeredAt >= from && triggeredAt <= to)
      path.addPath(new Path2D(`M${this.xOf(triggeredAt)} ${bbox.top}v${bbox.height}`));
    ctx.save();
    ctx.strokeStyle = this.colour('--text-muted');
    ctx.lineWidth = uPlot.pxRatio;
    ctx.setLineDash([4 * uPlot.pxRatio, 4 * uPlot.pxRatio]);
    ctx.stroke(path);
    ctx.restore();
  }

  /** Each line's number, level with its end, so that colour alone need not tell them apart. */
  private drawTags(): void {
    const { ctx, bbox } = this.plot;
    const ratio = uPlot.pxRatio;
    const tags = this.lines.flatMap(({ values }, index) => {
      const last = values.findLast((value) => value !== null);
      return last === undefined ? [] : { index, y: this.plot.valToPos(last, this.scaleOf(index), true) };
    });
    ctx.save();
    ctx.font = `600 ${11 * ratio}px Inter, system-ui, sans-serif`;
    ctx.textAlign = 'left';
    ctx.textBaseline = 'middle';
    let free = 0;
    for (const [place, { index, y }] of tags.sort((a, b) => a.y - b.y).entries()) {
      const lowest = bbox.top + bbox.height - (tags.length - 1 - place) * TAG.height * ratio;
      const at = Math.max(Math.min(y, lowest), free);
      ctx.fillStyle = this.colour(tokenOf(index));
      ctx.fillText(String(index + 1), bbox.left + bbox.width + 5 * ratio, at);
      free = at + TAG.height * ratio;
    }
    ctx.restore();
  }
}
