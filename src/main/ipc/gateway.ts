import { ipcMain, type IpcMainEvent, type IpcMainInvokeEvent, type WebContents } from 'electron';
import * as v from 'valibot';
import { CHANNELS } from '../../shared/channels';
import {
  droppedPathsSchema,
  REQUEST_SCHEMAS,
  type Answer,
  type Arguments,
  type Events,
  type Reply,
  type RequestName,
} from '../../shared/contract';
import { describeFailure } from '../../node/failure';
import { PAGE_URL } from '../page';

export type Handlers = {
  [Name in RequestName]: (input: Arguments<Name>) => Answer<Name> | Promise<Answer<Name>>;
};

const nameSchema = v.picklist(Object.keys(REQUEST_SCHEMAS) as RequestName[]);

/** The only door between the window and main. It checks each message's sender and arguments. */
export class Gateway {
  private contents: WebContents | undefined;

  attach(contents: WebContents): void {
    this.contents = contents;
  }

  /** A window that is not listening yet misses nothing: `app.start` gives it the whole state. */
  readonly send = <Name extends keyof Events>(name: Name, payload: Events[Name]): void => {
    if (this.contents?.isDestroyed() === false) this.contents.send(CHANNELS.event, name, payload);
  };

  serve(handlers: Handlers, onDropped: (paths: string[]) => void): void {
    ipcMain.handle(CHANNELS.request, (event, name: unknown, input: unknown) =>
      this.isTrusted(event) ? answer(handlers, name, input) : { failure: 'Unknown sender.' },
    );
    ipcMain.on(CHANNELS.dropped, (event, paths: unknown) => {
      if (this.isTrusted(event) && v.is(droppedPathsSchema, paths)) onDropped(paths);
    });
  }

  private isTrusted({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean {
    return (
      sender === this.contents && senderFrame === sender.mainFrame && senderFrame.url === PAGE_URL
    );
  }
}

async function answer(handlers: Handlers, name: unknown, input: unknown): Promise<Reply<unknown>> {
  if (!v.is(nameSchema, name)) return { failure: 'Unknown request.' };
  const checked = v.safeParse(REQUEST_SCHEMAS[name], input);
  if (!checked.success) return { failure: `Invalid ${name}: ${checked.issues[0].message}` };
  try {
    return { value: await (handlers[name] as (input: unknown) => unknown)(checked.output) };
  } catch (error) {
    return { failure: describeFailure(error) };
  }
}
