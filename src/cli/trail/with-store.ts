import { openStore, type Store } from '../../trail/store/store';
import { warn } from '../output';

export async function withStore<T>(work: (store: Store) => T | Promise<T>): Promise<T> {
  const store = openStore({ onNotice: warn });
  try {
    return await work(store);
  } finally {
    store.close();
  }
}
