global using Osp.Search.Tasks;
