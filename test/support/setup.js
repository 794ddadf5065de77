import { listAdapters } from '../../dist/index.js';

export default async function setup(project) {
  const { adapters } = await listAdapters();
  project.provide(
    'adapters',
    adapters.map(({ adapter }) => adapter),
  );
}
